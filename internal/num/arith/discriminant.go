// Package arith is elementary number theory on machine words.
package arith

import (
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
