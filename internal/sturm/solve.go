package sturm

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// Weight solves the systems of one k, which share their right-hand sides. It is safe for
// concurrent use.
type Weight struct {
	k       arith.Weight
	exact   memo[*big.Int] // lvalue.Denominator(D, k) · L
	modular memo[uint64]   // L modulo the prime of Check
}

// NewWeight returns a Weight that has computed nothing yet.
func NewWeight(k arith.Weight) *Weight { return &Weight{k: k} }

// Solve returns the family's coefficients, which hold on every row modulo fresh primes. A singular
// or inconsistent system is a fault.ErrCheck.
func (w *Weight) Solve(ctx context.Context, family forms.Family, opt Options) (*forms.Coefficients, error) {
	p := problem{w.k, family}
	if err := p.validateStored(); err != nil {
		return nil, err
	}
	var solution *linalg.Solution
	progress := linalg.NewMeter(opt.Progress)
	err := p.untilFullRank(func(rows []arith.Discriminant) error {
		share := p.model().valuesShare()
		values, err := w.exact.get(ctx, rows, func(ds []arith.Discriminant) ([]*big.Int, error) {
			opt.Progress = progress.Part(0, share)
			return newLValues(w.k, ds).exact(ctx, opt)
		})
		if err != nil {
			return err
		}
		opt.Progress = progress.Part(share, 1)
		solution, err = linalg.Solve(ctx, p.integerSystem(rows, values), opt)
		return err
	})
	if err != nil {
		return nil, err
	}
	return p.coefficients(solution), nil
}

// integerSystem clears denominators: the columns of S_j are multiplied by 4^j, and each row by the
// denominator of its L, whose numerator is given.
func (p problem) integerSystem(rows []arith.Discriminant, values []*big.Int) linalg.System {
	shape, sums := p.family.Shape(p.k), p.table(rows)
	b, denominators, denominatorBits := make([]*big.Int, len(rows)), make([]*big.Int, len(rows)), 0
	for i, d := range rows {
		b[i] = new(big.Int).Mul(values[i], big.NewInt(int64(p.family.Factor(d))))
		denominators[i] = lvalue.Denominator(d, p.k)
		denominatorBits = max(denominatorBits, denominators[i].BitLen())
	}
	fill := func(ctx context.Context, ring *residue.Ring, dst []residue.Vec) error {
		if err := sums.eval(ctx, ring, dst); err != nil {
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

// entryBits bounds the size of 4^j·S_j at every index up to m. With K = k−1, there are at most
// 2√m + 1 values of s, and
//
//	|4^j Q_j(s, m)| ≤ C(2j,j) C(2K,2j) / C(K,j) · m^j,    |f_r(n)| ≤ 2σ_r(n) ≤ 2n^(r+1).
func entryBits(shape forms.Shape, m float64) int {
	bigK, logM := float64(shape.K-1), math.Log2(m)
	logN := max(0, logM-math.Log2(float64(shape.N)))
	largest, binomials := 0.0, 0.0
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
		if numerator.Lsh(numerator, uint(2*shape.Bracket(c))).Sign() != 0 {
			common = min(common, numerator.TrailingZeroBits())
		}
	}
	for _, numerator := range s.Numerators {
		numerator.Rsh(numerator, common)
	}
	return &forms.Coefficients{K: p.k, Family: p.family, Denominator: s.Denominator.Rsh(s.Denominator, common), Numerators: s.Numerators}
}
