// Package arith is elementary number theory on machine words.
package arith

import (
	"math"
	"math/big"
	"math/bits"
)

// Discriminant is an integer D that names the Kronecker character χ_D = (D/·).
type Discriminant int64

// Weight is the k of L(χ, 1−k).
type Weight int

// The limits of a query.
const (
	MaxDiscriminant Discriminant = 1e18
	MaxWeight       Weight       = 1e6
)

// Odd reports whether k is odd.
func (k Weight) Odd() bool { return k&1 == 1 }

// Abs is |D|, the conductor of χ_D for a fundamental D.
func (d Discriminant) Abs() uint64 { return magnitude(int64(d)) }

// Chi is χ_D(n).
func (d Discriminant) Chi(n uint64) int { return Kronecker(int64(d), n) }

// Fits reports whether χ_D(−1) = (−1)^k. Otherwise L(χ_D, 1−k) is 0, but for ζ(0).
func (d Discriminant) Fits(k Weight) bool { return (d < 0) == k.Odd() }

// IsFundamental reports whether D is 1 or the discriminant of a quadratic field.
func (d Discriminant) IsFundamental() bool {
	switch {
	case d&3 == 1:
		return isSquarefree(d.Abs())
	case d&15 == 8, d&15 == 12:
		return isSquarefree(d.Abs() / 4)
	}
	return false
}

// FieldDiscriminant is the discriminant of Q(√n), or 1 for a square, for 0 < |n| < 2^61.
func FieldDiscriminant(n int64) Discriminant {
	core := Discriminant(1)
	if n < 0 {
		core = -1
	}
	for _, f := range Factor(magnitude(n)) {
		if f.E&1 == 1 {
			core *= Discriminant(f.P)
		}
	}
	if core&3 != 1 {
		core *= 4
	}
	return core
}

// Denominator is a positive integer whose product with L(χ_D, 1−k) is an integer, for a
// fundamental D that fits k.
func Denominator(d Discriminant, k Weight) *big.Int {
	p := d.Abs()
	switch {
	case d == 1: // von Staudt and Clausen: k · Π p over (p−1) | k
		den := big.NewInt(int64(k))
		for q := uint64(2); q <= uint64(k)+1; q++ {
			if uint64(k)%(q-1) == 0 && IsPrime(q) {
				den.Mul(den, new(big.Int).SetUint64(q))
			}
		}
		return den
	case d == -4:
		return big.NewInt(2)
	case p&1 == 1 && uint64(k)%(p-1) == (p-1)/2 && IsPrime(p): // p^(1+v_p(k))
		den := p
		for rest := uint64(k); rest%p == 0; rest /= p {
			den *= p
		}
		return new(big.Int).SetUint64(den)
	}
	return big.NewInt(1)
}

// Log2Bound is an upper bound on log2 |L(χ_D, 1−k)|, within two bits of it for k ≥ 2.
func Log2Bound(d Discriminant, k Weight) float64 {
	conductor, weight := float64(d.Abs()), float64(k)
	series := 1 + math.Exp2(2-weight) // ≥ ζ(k)
	if k == 1 {
		series = 2 + math.Log(conductor) // ≥ L(χ, 1)
	}
	logGamma, _ := math.Lgamma(weight)
	// |L| = 2 (k−1)! |D|^(k−1/2) L(χ, k) / (2π)^k; the last term covers the rounding here.
	return 1 + logGamma/math.Ln2 + (weight-0.5)*math.Log2(conductor) -
		weight*math.Log2(2*math.Pi) + math.Log2(series) + 0.01
}

// Kronecker is the symbol (a/n).
func Kronecker(a int64, n uint64) int {
	if n == 0 {
		if a == 1 || a == -1 {
			return 1
		}
		return 0
	}
	twos := uint64(bits.TrailingZeros64(n))
	if twos > 0 && a&1 == 0 {
		return 0
	}
	n >>= twos
	x := magnitude(a)
	flips := twos & (x>>1 ^ x>>2) // bit 0 holds the sign; (a/2) = −1 for a ≡ ±3 mod 8
	if a < 0 {
		flips ^= n >> 1
	}
	for x %= n; x != 0; x, n = n%x, x {
		twos = uint64(bits.TrailingZeros64(x))
		x >>= twos
		flips ^= twos&(n>>1^n>>2) ^ (x&n)>>1
	}
	if n != 1 {
		return 0
	}
	return 1 - 2*int(flips&1)
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}
