package table

import (
	"math/bits"

	"github.com/quadl/quadl/internal/num/arith"
)

// A modulus is Montgomery arithmetic with the constants that take numbers into its form.
type modulus struct {
	arith.Montgomery
	one, square uint64 // R and R²
}

func newModulus(p uint64) modulus {
	one := -p % p
	return modulus{arith.NewMontgomery(p), one, arith.MulMod(one, one, p)}
}

// enter is a·R.
func (m modulus) enter(a uint64) uint64 { return m.Mul(m.square, a) }

// pow is a^e·R, given a·R and e ≥ 1.
func (m modulus) pow(a, e uint64) uint64 {
	power := a
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		if power = m.Mul(power, power); e>>bit&1 == 1 {
			power = m.Mul(power, a)
		}
	}
	return power
}
