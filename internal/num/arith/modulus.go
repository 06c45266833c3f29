package arith

// A Modulus is Montgomery arithmetic, with the constants that take a number a to its form a·R.
type Modulus struct {
	Montgomery
	One    uint64 // R, the form of 1
	square uint64 // R²
}

// NewModulus prepares an odd modulus.
func NewModulus(p uint64) Modulus {
	one := -p % p
	return Modulus{NewMontgomery(p), one, MulMod(one, one, p)}
}

// Enter is a·R, for any word a.
func (m Modulus) Enter(a uint64) uint64 { return m.Mul(m.square, a) }

// EnterSigned is a·R.
func (m Modulus) EnterSigned(a int64) uint64 {
	if a < 0 {
		return m.Sub(0, m.Enter(magnitude(a)))
	}
	return m.Enter(uint64(a))
}

// Leave is a, given a·R.
func (m Modulus) Leave(a uint64) uint64 { return m.Mul(1, a) }

// Power is a^e·R, given a·R.
func (m Modulus) Power(a, e uint64) uint64 { return m.TimesPower(m.One, a, e) }

// Invert is R/a, given a·R for a unit a.
func (m Modulus) Invert(a uint64) uint64 {
	inverse, _ := InvMod(m.Leave(a), m.P)
	return m.Enter(inverse)
}
