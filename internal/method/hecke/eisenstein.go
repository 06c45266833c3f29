package hecke

import (
	"iter"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/num/residue"
)

// An embedding takes the φ(F)-th roots of unity, and so the characters modulo F, into a ring. Each
// lane has a prime that is 1 modulo φ(F), and its own image of exp(2πi/φ(F)).
type embedding struct {
	ring  *residue.Ring
	roots []residue.Vec // the powers of that image
}

// at is χ(n), for a character whose order divides φ(F).
func (e *embedding) at(chi *dirichlet.Character, n uint64) residue.Vec {
	class := chi.Class(n)
	if class == dirichlet.NoClass {
		return residue.Vec{}
	}
	return e.roots[class*len(e.roots)/chi.Order()]
}

// period lists χ(n) for 0 ≤ n < q, the modulus of χ.
func (e *embedding) period(chi *dirichlet.Character) []residue.Vec {
	values := residue.MakeVecs(int(chi.Modulus()))
	for n := range values {
		values[n] = e.at(chi, uint64(n))
	}
	return values
}

// lValues lists L(v, 1−j) = −j!·b_j/j at the places 1 ≤ j ≤ last, for a character v of period f. The b_j are given by
//
//	(e^(ft) − 1)/t · Σ b_j·t^j = Σ_{1 ≤ a ≤ f} v(a)·e^(at).
func lValues(ring *residue.Ring, v []residue.Vec, last int) []residue.Vec {
	f := len(v)
	factorials := progressionPowers(ring, 0, 1, last+2, 1)
	factorials[0] = ring.One()
	ring.RunningProducts(factorials, 1)
	inverses := append(slices.Clone(factorials), ring.Int(int64(f)))
	ring.InvertAll(inverses) // their factors are below every prime
	left := residue.MakeVecs(last + 2)
	ring.Powers(left, ring.One(), ring.Int(int64(f)))
	ring.Mul(left, left, inverses)
	slices.Reverse(left) // f^i/i! is at last + 1 − i
	bases, powers := progressionPowers(ring, 1, 1, f, 1), residue.MakeVecs(f)
	residue.Fill(powers, ring.One())
	shifted := append(slices.Clone(v[1:]), v[0]) // v(1), …, v(f)
	b, values := residue.MakeVecs(last+1), residue.MakeVecs(last+1)
	for j := range b {
		right := ring.Times(ring.Dot(powers, shifted), inverses[j])
		b[j] = ring.Times(ring.Minus(right, ring.Dot(b[:j], left[last-j:])), inverses[last+2])
		ring.Mul(powers, powers, bases)
		if j > 0 {
			values[j] = ring.Minus(residue.Vec{}, ring.Times(b[j], factorials[j-1]))
		}
	}
	return values
}

// divisorSums lists Σ_{d|n} v(d)·w(n/d)·d^(j−1) for 1 ≤ n < length, from the periods of v and w. Place 0 holds 0.
func divisorSums(ring *residue.Ring, v, w []residue.Vec, j, length int) []residue.Vec {
	powers, sums := progressionPowers(ring, 0, 1, length, uint64(j-1)), residue.MakeVecs(length)
	for d := 1; d < length; d++ {
		term := ring.Times(powers[d], v[d%len(v)])
		for m := 1; d*m < length; m++ {
			sums[d*m] = ring.Plus(sums[d*m], ring.Times(term, w[m%len(w)]))
		}
	}
	return sums
}

// A factor is a primitive character whose conductor divides F.
type factor struct {
	index   uint64 // its Conrey index modulo F
	odd     bool
	period  []residue.Vec
	lValues []residue.Vec
}

// A modularForm is a form on Γ0(F).
type modularForm struct {
	character    uint64 // a Conrey index modulo F
	coefficients []residue.Vec
}

// eisenstein lists the Eisenstein series of weight j. For primitive v and w of conductors F1 and F2, with
// vw(−1) = (−1)^j and t·F1·F2 | F, this one has the character vw:
//
//	Σ_n Σ_{d|n} v(d)·w(n/d)·d^(j−1)·q^(tn),   plus L(v, 1−j)/2 if F2 = 1.
//
// F1 = 1 is left out at j = 1, where v and w can be swapped, and with F2 = 1 at j = 2, where the series is not modular.
func (s space) eisenstein(ring *residue.Ring, factors []factor, j int) (list []modularForm) {
	level, length := int(s.level()), s.length()
	half, _ := ring.Invert(ring.Int(2))
	for _, v := range factors {
		for _, w := range factors {
			f1, f2 := len(v.period), len(w.period)
			if level%(f1*f2) != 0 || (v.odd != w.odd) != (j&1 == 1) || f1 == 1 && (j == 1 || j == 2 && f2 == 1) {
				continue
			}
			sums := divisorSums(ring, v.period, w.period, j, length)
			if f2 == 1 {
				sums[0] = ring.Times(v.lValues[j], half)
			}
			for t := 1; t*f1*f2 <= level; t++ {
				if level%(t*f1*f2) != 0 {
					continue
				}
				spread := residue.MakeVecs(length)
				for n := 0; t*n < length; n++ {
					spread[t*n] = sums[n]
				}
				list = append(list, modularForm{v.index * w.index % s.level(), spread})
			}
		}
	}
	return list
}

// products yields forms of the space: its Eisenstein series, and then the products of two of lower weight.
func (s space) products(e *embedding) iter.Seq[[]residue.Vec] {
	ring, weight, length := e.ring, 2*int(s.K), s.length()
	var factors []factor
	for index := uint64(1); index < s.level(); index++ {
		if arith.GCD(index, s.level()) == 1 {
			chi, _ := dirichlet.Conrey(s.level(), index) // a unit is a label
			period := e.period(chi.Primitive())
			factors = append(factors, factor{index, chi.Odd(), period, lValues(ring, period, weight)})
		}
	}
	return func(yield func([]residue.Vec) bool) {
		left := []modularForm{{1, residue.MakeVecs(length)}} // in weight 0, the constant 1
		left[0].coefficients[0] = ring.One()
		for j := 0; 2*j <= weight; j++ {
			if j > 0 {
				left = s.eisenstein(ring, factors, j)
			}
			for _, g := range s.eisenstein(ring, factors, weight-j) {
				slices.Reverse(g.coefficients)
				for _, f := range left {
					if f.character*g.character%s.level() != s.square() {
						continue
					}
					product := residue.MakeVecs(length)
					for n := range product {
						product[n] = ring.Dot(f.coefficients[:n+1], g.coefficients[length-1-n:])
					}
					if !yield(product) {
						return
					}
				}
			}
		}
	}
}
