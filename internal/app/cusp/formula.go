package cusp

import (
	"cmp"
	"errors"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// spareRows is how many more rows than unknowns the system of a family has, at least.
const spareRows = 8

// A reduction is a family's formula for the basis, in one ring:
//
//	Factor((−1)^k·n) · e_i(n) = Σ_j vectors[i][j] · (column j at n).
//
// The base family serves every admissible n, and has no factor here.
type reduction struct {
	brackets *forms.Brackets
	vectors  linalg.Matrix
	atSquare []residue.Vec // forms.SquareTerms; only the base family serves a square
}

func (r *reduction) ring() *residue.Ring { return r.brackets.Ring() }

// A reductionKey names a family in a ring of consecutive primes of one sequence.
type reductionKey struct {
	family forms.Family
	kernel job.Kernel
	first  uint64
	lanes  int
}

// reduce solves for a family's vectors modulo some primes. The result is nil if a prime is unlucky.
func (s *space) reduce(j job.Job, family forms.Family, primes []uint64) (*reduction, error) {
	return s.reductions.get(reductionKey{family, j.Kernel, primes[0], len(primes)}, func() (r *reduction, err error) {
		r = new(reduction)
		r.brackets, _ = forms.NewBrackets(residue.NewRing(j.Kernel, primes), family.Shape(s.k)) // the primes exceed 2k
		if family == s.base {
			err = s.solveBase(j, r)
		} else {
			err = s.solveOther(j, r, family)
		}
		switch {
		case errors.Is(err, linalg.ErrUnlucky), errors.Is(err, linalg.ErrSingular):
			return nil, nil
		case errors.Is(err, linalg.ErrInconsistent):
			return nil, fault.Check("the system of the family %v for the cusp forms at k = %d is inconsistent; please report this", family, s.k)
		case err != nil: // as when the job is cancelled, which leaves r half made
			return nil, err
		}
		return r, nil
	})
}

// solveBase inverts the matrix of S_1 … S_d at the pivots. S_0 is no cusp form, and gets the coefficient 0.
func (s *space) solveBase(j job.Job, r *reduction) error {
	ring, shape := r.ring(), s.base.Shape(s.k)
	r.atSquare = forms.SquareTerms(j, ring, shape)
	sums := r.baseRows(forms.NewRows(shape, s.pivots), s.pivots)
	units, _ := linalg.NewMatrix(s.dim, s.dim)
	for i := range sums {
		sums[i], units[i][i] = sums[i][1:], ring.One()
	}
	return r.solve(j, sums, units, 1)
}

// solveOther solves the family's system of the paper, with each e_i in the place of L.
func (s *space) solveOther(j job.Job, r *reduction, family forms.Family) error {
	ring, shape := r.ring(), family.Shape(s.k)
	base, err := s.reduce(j, s.base, ring.Moduli())
	if base == nil {
		return cmp.Or(err, linalg.ErrUnlucky)
	}
	for _, count := range [...]int{shape.Columns + spareRows, 2*shape.Columns + 8*spareRows} {
		var sizes, indices []uint64
		for n := uint64(5); len(sizes) < count; n++ {
			if d := s.discriminant(n); family.Factor(d) != 0 && d.IsFundamental() {
				sizes, indices = append(sizes, n), append(indices, family.Index(d))
			}
		}
		sums, entries := linalg.NewMatrix(count, shape.Columns)
		forms.NewRows(shape, indices).Eval(ring, entries)
		sides, _ := linalg.NewMatrix(s.dim, count)
		for at, e := range base.basisRows(forms.NewRows(s.base.Shape(s.k), sizes), sizes) {
			factor := ring.Int(int64(family.Factor(s.discriminant(sizes[at]))))
			for i := range e {
				sides[i][at] = ring.Times(e[i], factor)
			}
		}
		err = r.solve(j, sums, sides, 0)
		if !errors.Is(err, linalg.ErrSingular) {
			break
		}
	}
	return err
}

// solve sets a vector for each right-hand side. The matrix lacks the first columns, which are left at 0.
func (r *reduction) solve(j job.Job, matrix, sides linalg.Matrix, leftOut int) error {
	lu, err := linalg.Factor(j, r.ring(), matrix)
	if err != nil {
		return err
	}
	r.vectors, _ = linalg.NewMatrix(len(sides), leftOut+len(matrix[0]))
	for i, side := range sides {
		vector, err := lu.Solve(side)
		if err != nil {
			return err
		}
		copy(r.vectors[i][leftOut:], vector)
	}
	return nil
}

// squareTerms is what s = ±√n adds to each sum of the base family, or nil if n is no square.
func (r *reduction) squareTerms(n uint64) []residue.Vec {
	if !isSquare(n) {
		return nil
	}
	ring, terms := r.ring(), residue.MakeVecs(len(r.atSquare))
	ring.Powers(terms, ring.One(), ring.Uint(n))
	ring.Mul(terms, terms, r.atSquare)
	return terms
}

func isSquare(n uint64) bool {
	root := arith.Isqrt(n)
	return root*root == n
}

// baseRows is the sums of the base family at some small admissible indices, for which rows was made.
func (r *reduction) baseRows(rows *forms.Rows, indices []uint64) linalg.Matrix {
	sums, entries := linalg.NewMatrix(len(indices), len(r.atSquare))
	rows.Eval(r.ring(), entries)
	for at, n := range indices {
		if terms := r.squareTerms(n); terms != nil {
			r.ring().Add(sums[at], sums[at], terms)
		}
	}
	return sums
}

// basisRows is e(n) at the same indices.
func (r *reduction) basisRows(rows *forms.Rows, indices []uint64) linalg.Matrix {
	basis, _ := linalg.NewMatrix(len(indices), len(r.vectors))
	for at, sums := range r.baseRows(rows, indices) {
		r.addCombinations(basis[at], sums)
	}
	return basis
}

// addCombinations adds Σ_j vectors[i][j]·sums[j] to each e[i].
func (r *reduction) addCombinations(e, sums []residue.Vec) {
	for i, vector := range r.vectors {
		r.ring().AddDot(&e[i], vector, sums)
	}
}

// addResidues records some integers modulo each prime of a ring.
func addResidues(to *crt.Residues, ring *residue.Ring, integers []residue.Vec) {
	lanes, words := make([][residue.Lanes]uint64, len(integers)), make([]uint64, len(integers))
	for i, v := range integers {
		lanes[i] = ring.Get(v)
	}
	for lane, p := range ring.Moduli() {
		for i := range words {
			words[i] = lanes[i][lane]
		}
		to.Add(p, words...)
	}
}
