package linalg

import (
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// A radix lists X, X², X⁴, …, with which digits in base X are joined by halves.
type radix []*big.Int

func newRadix(x *big.Int, digits int) radix {
	r := radix{x}
	for 1<<len(r) <= digits {
		x = bigmath.Mul(new(big.Int), x, x)
		r = append(r, x)
	}
	return r
}

// power is X^n.
func (r radix) power(n int) *big.Int {
	power := big.NewInt(1)
	for i, square := range r {
		if n>>i&1 == 1 {
			power = bigmath.Mul(new(big.Int), power, square)
		}
	}
	return power
}

// join is Σ digits[i]·X^i.
func (r radix) join(digits []*big.Int) *big.Int {
	if len(digits) == 1 {
		return digits[0]
	}
	level := bits.Len(uint(len(digits)-1)) - 1
	high := bigmath.Mul(new(big.Int), r.join(digits[1<<level:]), r[level])
	return high.Add(high, r.join(digits[:1<<level]))
}

// A modularFactor multiplies by one number modulo another without dividing, as Shoup does.
type modularFactor struct {
	factor, modulus *big.Int
	ratio           *big.Int // ⌊2^shift · factor/modulus⌋
	shift           uint
}

func newModularFactor(factor, modulus *big.Int) modularFactor {
	shift := uint(modulus.BitLen() + 32)
	ratio, _ := bigmath.QuoRem(new(big.Int).Lsh(factor, shift), modulus)
	return modularFactor{factor, modulus, ratio, shift}
}

// apply is factor·x mod modulus, for 0 ≤ x < 2^31·modulus: the quotient is short by at most 1.
func (f modularFactor) apply(x *big.Int) *big.Int {
	quotient := bigmath.Mul(new(big.Int), x, f.ratio)
	quotient.Rsh(quotient, f.shift)
	rest := bigmath.Mul(new(big.Int), x, f.factor)
	rest.Sub(rest, bigmath.Mul(new(big.Int), quotient, f.modulus))
	if rest.Cmp(f.modulus) >= 0 {
		rest.Sub(rest, f.modulus)
	}
	return rest
}
