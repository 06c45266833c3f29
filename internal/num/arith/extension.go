package arith

import "math/bits"

// An Extension is the field F_p(√r) of p² elements, for an odd prime p.
type Extension struct {
	base Modulus
	r    uint64
}

// A Surd is A + B·√r in an Extension, with A and B in the form of its Modulus.
type Surd struct{ A, B uint64 }

// NewExtension adjoins the root of the least number that is no square modulo the prime.
func NewExtension(m Modulus) Extension {
	r := m.One
	for m.Power(r, m.P/2) == m.One {
		r = m.Add(r, m.One)
	}
	return Extension{m, r}
}

// Add is x + y.
func (f Extension) Add(x, y Surd) Surd { return Surd{f.base.Add(x.A, y.A), f.base.Add(x.B, y.B)} }

// Mul is x·y.
func (f Extension) Mul(x, y Surd) Surd {
	m := f.base
	return Surd{m.Add(m.Mul(x.A, y.A), m.Mul(x.B, m.Mul(y.B, f.r))), m.Add(m.Mul(x.A, y.B), m.Mul(x.B, y.A))}
}

// Power is x^e.
func (f Extension) Power(x Surd, e uint64) Surd {
	power := Surd{A: f.base.One}
	for bit := bits.Len64(e) - 1; bit >= 0; bit-- {
		power = f.Mul(power, power)
		if e>>bit&1 == 1 {
			power = f.Mul(power, x)
		}
	}
	return power
}
