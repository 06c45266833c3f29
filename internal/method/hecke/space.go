package hecke

import (
	"context"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/num/residue"
)

// A space is M_2k(Γ0(F), ψ²), for k ≥ 2 and a character ψ modulo F with ψ(−1) = (−1)^k. F is its level.
type space struct {
	psi *dirichlet.Character
	K   arith.Weight
}

func (s space) level() uint64 { return s.psi.Modulus() }

// square is the Conrey index of ψ².
func (s space) square() uint64 { return s.psi.Index() * s.psi.Index() % s.level() }

// groupIndex is the index of Γ0(F) in SL2(Z).
func (s space) groupIndex() int {
	index := s.level()
	for _, f := range arith.Factor(s.level()) {
		index += index / f.P
	}
	return int(index)
}

// dimension is Cohen and Oesterlé's formula, which has a term for each cusp and each elliptic point.
func (s space) dimension() int {
	level, k := s.level(), int(s.K)
	square, _ := dirichlet.Conrey(level, s.square()) // the square of a label is a label
	twelfths := (2*k - 1) * s.groupIndex()
	for x := uint64(1); x <= level; x++ {
		if level%x == 0 {
			if common := arith.GCD(x, level/x); level/square.Conductor()%common == 0 {
				twelfths += 6 * int(arith.Totient(common)) // 1/2 for each cusp with denominator x
			}
		}
		if (x*x+1)%level == 0 {
			twelfths += 3 // (−1)^k·ψ²(x)/4, where ψ²(x) = ψ(−1) = (−1)^k
		}
		if (x*x+x+1)%level == 0 { // the real part of the cube root ψ²(x), times 1/3, −1/3 or 0 for k = 0, 1 or 2 modulo 3
			doubled := -1
			if square.Class(x) == 0 {
				doubled = 2
			}
			twelfths += 2 * doubled * (1 - 2*k%3)
		}
	}
	return twelfths / 12
}

// reach is at least r, the last n in the relation, wherever that was checked. Most often r is the dimension.
func (s space) reach() int { return s.dimension() + int(s.level())/6 }

// length is the number of coefficients that are kept of a form. It passes Sturm's bound by F.
func (s space) length() int { return int(s.K)*s.groupIndex()/6 + int(s.level()) + 2 }

// relation lists c with a(0) = Σ_{n ≥ 1} c[n]·a(n) for every form Σ a(n)·q^n of the space.
//
// It brings known forms to echelon form, on the coefficients from q on: the i-th form of the basis
// has 1 at its own pivot n_i, and 0 at the other pivots. Once there are as many forms as the dimension,
// any form is Σ a(n_i) times the i-th. So c[n_i] is the constant term of the i-th.
func (s space) relation(ctx context.Context, e *embedding) ([]residue.Vec, error) {
	ring, dimension := e.ring, s.dimension()
	var basis [][]residue.Vec
	var pivots []int
	eliminate := func(from, form []residue.Vec, pivot int) {
		ring.AddScaled(from, form, ring.Minus(residue.Vec{}, from[pivot]))
	}
	for form := range s.products(e) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, known := range basis {
			eliminate(form, known, pivots[i])
		}
		pivot, inverse := firstUnit(ring, form)
		if pivot == 0 {
			continue
		}
		ring.Scale(form, form, inverse)
		for _, known := range basis {
			eliminate(known, form, pivot)
		}
		basis, pivots = append(basis, form), append(pivots, pivot)
		if len(basis) == dimension {
			c := residue.MakeVecs(slices.Max(pivots) + 1)
			for i, n := range pivots {
				c[n] = basis[i][0]
			}
			return c, nil
		}
	}
	return nil, fault.Check("the method hecke finds only %d of the %d forms for ψ = %s at k = %d: use Options.Method approx, and please report this",
		len(basis), dimension, s.psi.Label(), s.K)
}

// firstUnit is the least n ≥ 1 at which the form's coefficient has an inverse, or 0 if there is none.
func firstUnit(ring *residue.Ring, form []residue.Vec) (n int, inverse residue.Vec) {
	for n := 1; n < len(form); n++ {
		if ring.IsZero(form[n]) {
			continue
		}
		if inverse, ok := ring.Invert(form[n]); ok {
			return n, inverse
		}
	}
	return 0, inverse
}
