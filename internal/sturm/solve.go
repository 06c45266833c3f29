package sturm

import (
	"math"
	"math/big"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// Solve returns a family's exact coefficients at one weight, as Solver.Solve does.
func Solve(j job.Job, k arith.Weight, family forms.Family) (*forms.Coefficients, error) {
	return NewSolver(k).Solve(j, family)
}

// A Solver solves the systems of one k, which share their right-hand sides. It is safe for
// concurrent use.
type Solver struct {
	k       arith.Weight
	exact   memo[*big.Int] // lvalue.Denominator(D, k) · L
	modular memo[uint64]   // L modulo the prime of Check

	seriesMutex sync.Mutex
	series      *sievedSeries // the one with the most bits so far
}

// NewSolver returns a Solver that has computed nothing yet.
func NewSolver(k arith.Weight) *Solver { return &Solver{k: k} }

// Solve returns the family's coefficients. They are proved to satisfy as many independent rows as
// there are unknowns, which makes the family's formula a theorem at this k (docs/internals/proofs.md). The
// other rows are tested modulo primes. A singular or inconsistent system is a fault.ErrCheck.
func (s *Solver) Solve(j job.Job, family forms.Family) (*forms.Coefficients, error) {
	p := problem{s.k, family}
	if err := p.validateStored(); err != nil {
		return nil, err
	}
	share := p.model().valuesShare()
	valuesJob, liftingJob := j.Part(share), j.Part(1-share)
	var solution *linalg.Solution
	err := p.untilFullRank(func(rows []arith.Discriminant) error {
		j.Explain("system: %d unknowns and %d rows, to D = %d; solved by p-adic lifting, until the solution is proved",
			p.unknowns(), len(rows), rows[len(rows)-1])
		values, err := s.exact.get(j, rows, func(ds []arith.Discriminant) ([]*big.Int, error) {
			if s.k < seriesWeight {
				return newLValues(s.k, ds).exact(valuesJob)
			}
			return s.bySeries(valuesJob, ds)
		})
		if err == nil {
			valuesJob.Reach(1)
			solution, err = linalg.Solve(liftingJob, p.integerSystem(rows, values))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	j.Reach(1)
	return p.coefficients(solution), nil
}

// seriesWeight is the k from which the Dirichlet series gives right-hand sides faster than the
// closed form; see BenchmarkValues.
const seriesWeight = 100

// bySeries returns the integers lvalue.Denominator(D, k) · L(χ_D, 1−k). A false factor common to all
// of them would pass the spare rows, so the first is compared with the closed form.
func (s *Solver) bySeries(j job.Job, ds []arith.Discriminant) ([]*big.Int, error) {
	series, err := s.seriesFor(j, largestValueBits(ds, s.k))
	if err != nil {
		return nil, err
	}
	values, err := series.values(j, ds)
	if err != nil {
		return nil, err
	}
	err = withLuckyRing(j.Kernel, func(ring *residue.Ring) error {
		closed, err := newLValues(s.k, ds[:1]).modulo(j, ring, nil)
		fraction := linalg.Reduce(ring, values[0], lvalue.Denominator(ds[0], s.k))
		if err == nil && !linalg.Equal(ring, fraction[0], ring.Times(fraction[1], closed[0])) {
			return fault.Check("the Dirichlet series and the closed form differ at D = %d, k = %d", ds[0], s.k)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

func (s *Solver) seriesFor(j job.Job, bits int) (*sievedSeries, error) {
	s.seriesMutex.Lock()
	defer s.seriesMutex.Unlock()
	if s.series == nil || s.series.bits < bits {
		longer, err := newSievedSeries(j, s.k, bits)
		if err != nil {
			return nil, err
		}
		s.series = longer
	}
	return s.series, nil
}

// integerSystem clears denominators: the columns of S_j are multiplied by 4^j, and each row by the
// denominator of its L, whose numerator is given.
func (p problem) integerSystem(rows []arith.Discriminant, values []*big.Int) linalg.System {
	shape, sums := p.family.Shape(p.k), p.matrix(rows)
	b, denominators, denominatorBits := make([]*big.Int, len(rows)), make([]*big.Int, len(rows)), 0
	for i, d := range rows {
		b[i] = new(big.Int).Mul(values[i], big.NewInt(int64(p.family.Factor(d))))
		denominators[i] = lvalue.Denominator(d, p.k)
		denominatorBits = max(denominatorBits, denominators[i].BitLen())
	}
	fill := func(j job.Job, ring *residue.Ring, dst []residue.Vec) error {
		if err := sums.eval(j, ring, dst); err != nil {
			return err
		}
		powers := residue.MakeVecs(shape.Columns)
		ring.Powers(powers[:shape.Brackets()], ring.One(), ring.Int(4))
		for c := shape.Columns - 1; c > 0; c-- {
			powers[c] = powers[shape.Bracket(c)]
		}
		for i, denominator := range denominators {
			row := dst[i*shape.Columns : (i+1)*shape.Columns]
			ring.Mul(row, row, powers)
			if denominator.BitLen() > 1 {
				ring.Scale(row, row, linalg.Reduce(ring, denominator)[0])
			}
		}
		return nil
	}
	return linalg.System{
		Unknowns:     shape.Columns,
		Fill:         fill,
		EntryBits:    entryBits(shape, float64(p.family.Index(rows[len(rows)-1]))) + denominatorBits,
		B:            b,
		ExpectedBits: int(p.model().bits),
	}
}

// entryBits bounds 4^j·S_j at every index up to m, and the proof of a solution rests on it. Put
// K = k−1 and t = s²/m, which is in [0, 1]. Q_j is a Jacobi polynomial,
//
//	Q_j(s, m) = m^j · Σ_l C(K−j, j−l) C(j−1/2, l) t^(j−l) (t−1)^l,
//
// whose binomials are positive, so |Q_j| ≤ C(K−1/2, j)·m^j by Vandermonde's identity. There are at
// most 3√m values of s, and |f_r(n)| ≤ 2σ_r(n) ≤ 2n^(r+1) with r = K − 2j and n ≤ m/N. The 4 bits
// added cover the factor 6, the truncation and, many times over, the rounding of the logarithms.
func entryBits(shape forms.Shape, m float64) int {
	bigK, logM := float64(shape.K-1), math.Log2(m)
	logN := max(0, logM-math.Log2(float64(shape.N)))
	largest, binomials := 0.0, 0.0 // binomials is log2 of 4^j·C(K−1/2, j)
	for j := 0.0; j < float64(shape.Brackets()); j++ {
		largest = max(largest, binomials+j*logM+(bigK-2*j+1)*logN)
		binomials += math.Log2(2 * (2*bigK - 2*j - 1) / (j + 1))
	}
	return int(largest+logM/2) + 4
}

// coefficients undoes the scaling of the columns, which can change only the power of 2 in the
// least denominator.
func (p problem) coefficients(s *linalg.Solution) *forms.Coefficients {
	shape, common := p.family.Shape(p.k), s.Denominator.TrailingZeroBits()
	for c, numerator := range s.Numerators {
		numerator.Lsh(numerator, uint(2*shape.Bracket(c)))
		if numerator.Sign() != 0 {
			common = min(common, numerator.TrailingZeroBits())
		}
	}
	for _, numerator := range s.Numerators {
		numerator.Rsh(numerator, common)
	}
	return &forms.Coefficients{K: p.k, Family: p.family, Denominator: s.Denominator.Rsh(s.Denominator, common), Numerators: s.Numerators}
}
