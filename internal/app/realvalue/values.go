package realvalue

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/app/abelian"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// Characters is a list of characters of one modulus, sorted into Galois orbits. It serves one call.
type Characters struct {
	orbits  []*orbit
	members []member
	modulus uint64
}

// A member is a place in the list of orbits, and one in that orbit's exponents.
// Of χ and χ̄ only one is computed, as their values are conjugate.
type member struct {
	orbit, exponent int
	conjugate       bool
}

// OfDiscriminant is χ_D for a fundamental D, but for being 0 at the extra primes.
func OfDiscriminant(d arith.Discriminant, extraPrimes []uint64) Characters {
	o := &orbit{general.Orbit{Chi: dirichlet.Kronecker(d), Exponents: []int{1}}, extraPrimes}
	return Characters{orbits: []*orbit{o}, members: []member{{}}}
}

// OfIndices is the characters with these Conrey indices modulo q, or the primitive ones that induce them.
func OfIndices(j job.Job, q uint64, indices []uint64, primitive bool) (Characters, error) {
	c, places := Characters{modulus: q}, map[*dirichlet.Character]int{}
	exponents := make(map[int]int, len(indices)/2) // their places, by orbit and exponent
	err := abelian.List{Modulus: q, Indices: indices, Primitive: primitive}.EachConjugate(j, func(chi *dirichlet.Character, exponent int) {
		place, known := places[chi]
		if !known {
			place = len(c.orbits)
			places[chi], c.orbits = place, append(c.orbits, &orbit{general.Orbit{Chi: chi.Primitive()}, chi.ExtraPrimes()})
		}
		o := c.orbits[place]
		conjugate := chi.Order() > 2 && 2*exponent > chi.Order()
		if conjugate {
			exponent = chi.Order() - exponent
		}
		key := place*dirichlet.MaxOrder + exponent
		at, known := exponents[key]
		if !known {
			at = len(o.Exponents)
			exponents[key], o.Exponents = at, append(o.Exponents, exponent)
		}
		c.members = append(c.members, member{place, at, conjugate})
	})
	return c, err
}

// A Row is the value at S of the character at a place in the list. Its parts are the real and the imaginary
// one. An imaginary part is 0 only if that is proved.
type Row struct {
	Place, S int
	Parts    [2]decimal.Decimal
}

// Values gives yield L(χ, s), or L′(χ, s), for each s of the range in turn and each character.
// A pole has no row, and a derivative has one only at a trivial zero. It is an error if no row is left.
func Values(r value.Request, c Characters, from, to int, derivative bool, yield func(Row) error) error {
	q, err := newQuery(r, c.orbits, c.modulus, from, to)
	if err != nil || len(c.orbits) == 0 {
		return err
	}
	hasRow := func(o *orbit, s int) bool { return s != 1 || !o.hasPole(1) }
	if derivative {
		hasRow = func(o *orbit, s int) bool { return s <= 0 && !o.fits(weightOf(s)) }
	}
	if !slices.ContainsFunc(c.orbits, func(o *orbit) bool { return hasRow(o, from) || hasRow(o, min(from+1, to)) }) {
		return noRows(derivative, from)
	}
	q.derivative = derivative
	q.needs = func(o *orbit, s int) bool { // the rest are exactly 0
		return hasRow(o, s) && (s > 0 || (derivative || o.fits(weightOf(s))) && !o.vanishesAtZero(weightOf(s)))
	}
	rounder := decimal.NewRounder(q.Digits, q.bits-decimal.Bits(q.Digits)+8)
	return q.each(from, to, 2*len(c.members), func(b batch) error {
		for s := b.from; s <= b.to; s++ {
			rounded := make([][]parts, len(c.orbits))
			for i, o := range c.orbits {
				rounded[i], err = q.roundOrbit(rounder, o, s, b.discs(i, s))
				if err != nil {
					return err
				}
			}
			for place, m := range c.members {
				if !hasRow(c.orbits[m.orbit], s) {
					continue
				}
				if err := yield(Row{place, s, m.copyOf(rounded[m.orbit][m.exponent])}); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// copyOf is the member's value, from that of its exponent. It belongs to the caller.
func (m member) copyOf(p parts) parts {
	for i := range p {
		p[i].Significand = new(big.Int).Set(p[i].Significand)
	}
	if m.conjugate {
		p[1].Significand.Neg(p[1].Significand)
	}
	return p
}

func noRows(derivative bool, s int) error {
	if derivative {
		return fault.Input("s = %d is no trivial zero, and the derivative is given only there: "+
			"at s = 0, −2, −4, … for an even character (but not at 0 for ζ), and at s = −1, −3, … for an odd one", s)
	}
	return fault.Input("s = 1 is a pole: give another s, or ask for the residue of ζ_K")
}
