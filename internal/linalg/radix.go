package linalg

import (
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// A radix joins so many digits in base X by halves. A digit may be up to 2^digitExcess times X.
type radix struct {
	squares []*bigmath.Multiplier // X, X², X⁴, …
	modulus *big.Int              // X to the number of digits
}

const digitExcess = 60

func newRadix(x *big.Int, digits int) radix {
	r := radix{modulus: bigmath.Pow(x, uint64(digits))}
	for square, low := x, 1; low < digits; low *= 2 {
		if low > 1 {
			square = bigmath.Mul(new(big.Int), square, square)
		}
		r.squares = append(r.squares, bigmath.NewMultiplier(square, min(low, digits-low)*x.BitLen()+digitExcess+1))
	}
	return r
}

// join is Σ digits[i]·X^i.
func (r radix) join(digits []*big.Int) *big.Int {
	if len(digits) == 1 {
		return digits[0]
	}
	level := bits.Len(uint(len(digits)-1)) - 1
	high := r.squares[level].Times(r.join(digits[1<<level:]))
	return high.Add(high, r.join(digits[:1<<level]))
}

// A modularFactor multiplies by one number modulo another without dividing, as Shoup does.
type modularFactor struct {
	modulus            *big.Int
	factor, perModulus *bigmath.Multiplier
	ratio              *bigmath.Multiplier // ⌊2^shift · factor/modulus⌋
	shift              uint
}

func newModularFactor(factor, modulus *big.Int) modularFactor {
	shift := modulus.BitLen() + 32
	ratio, _ := bigmath.QuoRem(new(big.Int).Lsh(factor, uint(shift)), modulus)
	return modularFactor{
		modulus, bigmath.NewMultiplier(factor, shift), bigmath.NewMultiplier(modulus, factor.BitLen()+32),
		bigmath.NewMultiplier(ratio, shift), uint(shift),
	}
}

// apply is factor·x mod modulus, for 0 ≤ x < 2^31·modulus: the quotient is short by at most 1.
func (f modularFactor) apply(x *big.Int) *big.Int {
	quotient := f.ratio.Times(x)
	quotient.Rsh(quotient, f.shift)
	rest := f.factor.Times(x)
	rest.Sub(rest, f.perModulus.Times(quotient))
	if rest.Cmp(f.modulus) >= 0 {
		rest.Sub(rest, f.modulus)
	}
	return rest
}
