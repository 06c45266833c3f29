package padic

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// PrimePower finds m = p^n with a prime p < 2^64 and n ≤ MaxDigits; n is 0 if there is none.
func PrimePower(m *big.Int) (p uint64, n int) {
	if m.IsUint64() && arith.IsPrime(m.Uint64()) {
		return m.Uint64(), 1
	}
	size := m.BitLen()
	if size > 64*MaxDigits {
		return 0, 0
	}
	// The n-th root is guessed from 192 leading bits, and tried modulo a word before it is in full.
	const trial = 1<<61 - 1
	leading, low := new(big.Float).SetPrec(192).SetInt(m), new(big.Int).Mod(m, word(trial)).Uint64()
	for n := min(size, MaxDigits); n >= max(size/64, 2); n-- {
		p := nearestRoot(leading, n)
		if arith.PowMod(p, uint64(n), trial) == low && arith.IsPrime(p) && new(big.Int).Exp(word(p), big.NewInt(int64(n)), nil).Cmp(m) == 0 {
			return p, n
		}
	}
	return 0, 0
}

// nearestRoot is the n-th root of x if that is an integer below 2^64, and otherwise any word.
func nearestRoot(x *big.Float, n int) uint64 {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	guess := math.Exp2((float64(exponent) + math.Log2(fraction)) / float64(n))
	if guess < 1<<40 {
		return uint64(guess + 0.5)
	}
	// One step of Newton's method doubles the 45 bits that are right.
	root, power := new(big.Float).SetPrec(192).SetFloat64(guess), new(big.Float).SetPrec(192).SetInt64(1)
	for bit := 1 << 14; bit > 0; bit >>= 1 {
		power.Mul(power, power)
		if n&bit != 0 {
			power.Mul(power, root)
		}
	}
	excess, _ := power.Sub(power.Quo(x, power), big.NewFloat(1)).Float64()
	nearest, _ := root.Add(root, big.NewFloat(guess*excess/float64(n)+0.5)).Uint64()
	return nearest
}
