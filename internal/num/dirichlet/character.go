// Package dirichlet computes with Dirichlet characters, their groups and their Galois orbits, named
// as in the LMFDB. The Conrey label q.n gives the modulus q and the index n.
//
// A character of order u takes the values z^e, z = exp(2πi/u). The exponent e of χ(n) is called the
// class of n. A character costs time and memory in proportion to its order, whatever its modulus:
// the only discrete logarithms taken are in subgroups whose order divides u.
package dirichlet

import (
	"fmt"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// The limits on a character.
const (
	MaxModulus = uint64(arith.MaxDiscriminant)
	MaxOrder   = 1_000_000
)

// NoClass is the class of an n with χ(n) = 0.
const NoClass = -1

// Character is an immutable Dirichlet character, safe for concurrent use.
type Character struct {
	modulus, index uint64 // the label
	conductor      uint64
	order          int
	odd            bool
	parts          []*part  // the factors of χ at the primes of the conductor
	extraPrimes    []uint64 // those that divide the modulus but not the conductor
}

// Conrey is the character with the label q.n.
func Conrey(q, n uint64) (*Character, error) {
	switch {
	case q == 0 || q > MaxModulus:
		return nil, fault.Input("label %d.%d: the modulus must be from 1 to 10^18", q, n)
	case n == 0 || n > max(q-1, 1):
		return nil, fault.Input("label %d.%d: the number after the dot must be from 1 to %d", q, n, max(q-1, 1))
	case arith.GCD(q, n) != 1:
		return nil, fault.Input("label %d.%d names no character: its parts must be coprime, but share the factor %d",
			q, n, arith.GCD(q, n))
	}
	factors := arith.Factor(q)
	orders, order := make([]uint64, len(factors)), uint64(1)
	for i, f := range factors {
		orders[i] = multiplicativeOrder(n, f)
		order = arith.LCM(order, orders[i])
	}
	if order > MaxOrder {
		return nil, fault.Input("character %d.%d has order %d; the limit is %d", q, n, order, MaxOrder)
	}
	chi := &Character{modulus: q, index: n, conductor: 1, order: int(order)}
	for i, f := range factors {
		if orders[i] == 1 {
			chi.extraPrimes = append(chi.extraPrimes, f.P)
			continue
		}
		local := newPart(n, f, orders[i])
		chi.parts = append(chi.parts, local)
		chi.conductor *= local.conductor
		chi.odd = chi.odd != local.odd
	}
	return chi, nil
}

// Kronecker is χ_D = (D/·), of conductor |D|, for a fundamental D with |D| ≤ 10^18.
func Kronecker(d arith.Discriminant) *Character {
	chi := &Character{modulus: d.Abs(), conductor: d.Abs(), order: 2, odd: d < 0}
	if d == 1 {
		chi.order = 1
	}
	for _, f := range arith.Factor(d.Abs()) {
		n := f.P - 1
		switch {
		case f.P == 2 && f.E == 3 && d>>3&3 == 1: // D = 8·(1 mod 4)
			n = 5
		case f.P == 2: // the factor −4 or −8
			n = 3
		}
		chi.parts = append(chi.parts, newPart(n, f, 2))
	}
	chi.index = chi.IndexModulo(chi.conductor)
	return chi
}

// Modulus is the q of the label.
func (chi *Character) Modulus() uint64 { return chi.modulus }

// Order is the least u with χ^u principal.
func (chi *Character) Order() int { return chi.order }

// Conductor is the modulus of the inducing primitive character.
func (chi *Character) Conductor() uint64 { return chi.conductor }

// Totient is φ of the conductor.
func (chi *Character) Totient() uint64 {
	totient := uint64(1)
	for _, local := range chi.parts {
		totient *= local.totient()
	}
	return totient
}

// Odd reports whether χ(−1) = −1.
func (chi *Character) Odd() bool { return chi.odd }

// Label is the Conrey label, such as "13.4".
func (chi *Character) Label() string { return fmt.Sprintf("%d.%d", chi.modulus, chi.index) }

// ExtraPrimes are the primes that divide the modulus but not the conductor.
func (chi *Character) ExtraPrimes() []uint64 { return append([]uint64(nil), chi.extraPrimes...) }

// Primitive is the primitive character that induces χ.
func (chi *Character) Primitive() *Character {
	if chi.modulus == chi.conductor {
		return chi
	}
	primitive := *chi
	primitive.modulus, primitive.index, primitive.extraPrimes = chi.conductor, chi.IndexModulo(chi.conductor), nil
	return &primitive
}

// Discriminant is the fundamental D such that χ_D induces χ, if χ is real.
func (chi *Character) Discriminant() (d arith.Discriminant, isReal bool) {
	switch {
	case chi.order > 2:
		return 0, false
	case chi.odd:
		return -arith.Discriminant(chi.conductor), true
	}
	return arith.Discriminant(chi.conductor), true
}

// Class is the e in [0, u) with χ(n) = z^e, or NoClass where χ(n) = 0.
func (chi *Character) Class(n uint64) int {
	for _, p := range chi.extraPrimes {
		if n%p == 0 {
			return NoClass
		}
	}
	class := 0
	for _, local := range chi.parts {
		e := local.class(n)
		if e == NoClass {
			return NoClass
		}
		class += e * (chi.order / int(local.order))
	}
	return class % chi.order
}
