package table

import (
	"math/bits"

	"github.com/quadl/quadl/internal/arith"
)

// A modulus is Montgomery arithmetic with radix R = 2^64 modulo an odd p.
type modulus struct {
	p, inverse  uint64
	one, square uint64 // R and R²
}

func newModulus(p uint64) modulus {
	one := -p % p
	return modulus{p, arith.InvWord(p), one, arith.MulMod(one, one, p)}
}

func (m modulus) sub(a, b uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + m.p&-borrow
}

func (m modulus) add(a, b uint64) uint64 { return m.sub(a, m.p-b) }

// mulAdd is (a·b + c)/R, for a < p.
func (m modulus) mulAdd(a, b, c uint64) uint64 {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	multiple, _ := bits.Mul64(low*m.inverse, m.p)
	return m.sub(high+carry, multiple)
}

func (m modulus) mul(a, b uint64) uint64 { return m.mulAdd(a, b, 0) }

// enter is a·R.
func (m modulus) enter(a uint64) uint64 { return m.mul(m.square, a) }

// pow is a^e·R, given a·R and e ≥ 1.
func (m modulus) pow(a, e uint64) uint64 {
	power := a
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		if power = m.mul(power, power); e>>bit&1 == 1 {
			power = m.mul(power, a)
		}
	}
	return power
}
