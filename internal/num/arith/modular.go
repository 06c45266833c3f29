package arith

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// MulMod is a·b mod m.
func MulMod(a, b, m uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return bits.Rem64(hi, lo, m)
}

// PowMod is a^e mod m.
func PowMod(a, e, m uint64) uint64 {
	result := 1 % m
	for ; e != 0; e >>= 1 {
		if e&1 == 1 {
			result = MulMod(result, a, m)
		}
		a = MulMod(a, a, m)
	}
	return result
}

// BigMod is x mod m, from 0 to m − 1.
func BigMod(x *big.Int, m uint64) (rest uint64) {
	for _, word := range slices.Backward(x.Bits()) {
		_, rest = bits.Div64(rest, uint64(word), m)
	}
	if x.Sign() < 0 && rest != 0 {
		return m - rest
	}
	return rest
}

// InvMod is the inverse of a modulo m ≥ 2; ok is false if there is none.
func InvMod(a, m uint64) (inverse uint64, ok bool) {
	// r0 ≡ ∓t0·a and r1 ≡ ±t1·a, with signs that alternate.
	r0, r1, t0, t1 := m, a%m, uint64(0), uint64(1)
	negative := true
	for r1 != 0 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0+q*t1
		negative = !negative
	}
	if r0 != 1 {
		return 0, false
	}
	if negative {
		return m - t0, true
	}
	return t0, true
}

// InvWord is the inverse of an odd n modulo 2^64.
func InvWord(n uint64) uint64 {
	x := 3*n ^ 2 // right to 5 bits; each Newton step doubles them
	x *= 2 - n*x
	x *= 2 - n*x
	x *= 2 - n*x
	return x * (2 - n*x)
}

// GCD is the greatest common divisor.
func GCD(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// LCM is the least common multiple of a, b ≥ 1, which must fit a word.
func LCM(a, b uint64) uint64 { return a / GCD(a, b) * b }

// Isqrt is ⌊√n⌋.
func Isqrt(n uint64) uint64 {
	r := min(uint64(math.Sqrt(float64(n))), math.MaxUint32)
	for r*r > n {
		r--
	}
	for r < math.MaxUint32 && (r+1)*(r+1) <= n {
		r++
	}
	return r
}
