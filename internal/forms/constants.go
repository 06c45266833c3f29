package forms

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// A bracket sum leaves out s² = m, where the Eisenstein series has its constant term f_r(0). No
// fundamental |D| > 4 is a square, so L never needs that term; the coefficients of a cusp form do.

// ConstantTerms lists f_{K−2j}(0) for each column of a base family, in a ring of primes above 2k:
//
//	σ_r(0) = −B_{r+1}/(2r+2),    ρ_r(0) = E_r/4.
func ConstantTerms(task job.Job, ring *residue.Ring, shape Shape) []residue.Vec {
	k, terms := int(shape.K), residue.MakeVecs(shape.Columns)
	f, _ := newFactorials(ring, k+2)
	numbers, factor := f.euler, ring.Times(f.inverse[2], f.inverse[2])
	if shape.Function == Sigma {
		numbers, factor = f.bernoulli, ring.Minus(residue.Vec{}, f.inverse[2])
	}
	overFactorial := numbers(task.Quiet(), k/2+1)
	for j := range terms {
		terms[j] = ring.Times(ring.Times(overFactorial[k/2-j], f.value[k-1-2*j]), factor)
	}
	return terms
}

// SquareTerms lists the z_j for which s = ±√m would add z_j·m^j to S_j, if m is a square. As
// Q_j(√m, m) = C(K−j, j)·m^j, they are 2·C(K−j, j)·f_{K−2j}(0).
func SquareTerms(task job.Job, ring *residue.Ring, shape Shape) []residue.Vec {
	k1, terms := int(shape.K)-1, ConstantTerms(task, ring, shape)
	f, _ := newFactorials(ring, k1)
	for j, term := range terms {
		binomial := ring.Times(f.value[k1-j], ring.Times(f.inverse[j], f.inverse[k1-2*j]))
		terms[j] = ring.Times(ring.Plus(term, term), binomial)
	}
	return terms
}
