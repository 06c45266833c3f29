package arith

import (
	"math/big"
	"math/bits"
)

// An Int128 is High·2^64 + Low, and its arithmetic is modulo 2^128. Split reads it as negative if its
// top bit is set; the other methods that need its size read it as unsigned.
type Int128 struct{ High, Low uint64 }

// Widen is x, with its sign.
func Widen(x int64) Int128 { return Int128{uint64(x >> 63), uint64(x)} }

// Product is the whole of a·b.
func Product(a, b uint64) Int128 {
	high, low := bits.Mul64(a, b)
	return Int128{high, low}
}

// Abs128 is |x|, which must be below 2^128.
func Abs128(x *big.Int) Int128 {
	size := new(big.Int).Abs(x)
	low := size.Uint64()
	return Int128{size.Rsh(size, 64).Uint64(), low}
}

// Plus is w + x.
func (w Int128) Plus(x Int128) Int128 {
	low, carry := bits.Add64(w.Low, x.Low, 0)
	high, _ := bits.Add64(w.High, x.High, carry)
	return Int128{high, low}
}

// Times is w·x.
func (w Int128) Times(x int64) Int128 {
	high, low := bits.Mul64(w.Low, uint64(x))
	return Int128{high + w.High*uint64(x) + w.Low*uint64(x>>63), low}
}

// Mul is w·x.
func (w Int128) Mul(x Int128) Int128 {
	high, low := bits.Mul64(w.Low, x.Low)
	return Int128{high + w.High*x.Low + w.Low*x.High, low}
}

// Divide gives the quotient and remainder of w by m > 0.
func (w Int128) Divide(m int64) (quotient Int128, remainder int64) {
	if w.High >= uint64(m) {
		quotient.High, w.High = w.High/uint64(m), w.High%uint64(m)
	}
	low, rest := bits.Div64(w.High, w.Low, uint64(m))
	return Int128{quotient.High, low}, int64(rest)
}

// Split is Go's w/m and w%m, for a signed w and m > 0. The quotient is right only if it fits.
func (w Int128) Split(m int64) (quotient, remainder int64) {
	sign := int64(w.High)>>63 | 1
	q, r := w.Times(sign).Divide(m)
	return sign * int64(q.Low), sign * r
}

// Float is w, rounded.
func (w Int128) Float() float64 { return float64(w.High)*0x1p64 + float64(w.Low) }

// Big is w.
func (w Int128) Big() *big.Int {
	return new(big.Int).SetBits([]big.Word{big.Word(w.Low), big.Word(w.High)})
}
