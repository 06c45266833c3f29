package classno

import "math/bits"

// A wide is an integer modulo 2^128, negative if its top bit is set.
type wide struct{ high, low uint64 }

func widen(x int64) wide { return wide{uint64(x >> 63), uint64(x)} }

func (w wide) plus(x wide) wide {
	low, carry := bits.Add64(w.low, x.low, 0)
	return wide{w.high + x.high + carry, low}
}

func (w wide) times(x int64) wide {
	high, low := bits.Mul64(w.low, uint64(x))
	return wide{high + w.high*uint64(x) + w.low*uint64(x>>63), low}
}

// divide gives the quotient and remainder of w ≥ 0 by m > 0.
func (w wide) divide(m int64) (quotient wide, remainder int64) {
	if w.high >= uint64(m) {
		quotient.high, w.high = w.high/uint64(m), w.high%uint64(m)
	}
	low, rest := bits.Div64(w.high, w.low, uint64(m))
	return wide{quotient.high, low}, int64(rest)
}

// split is Go's w/m and w%m for m > 0. The quotient is right only if it fits.
func (w wide) split(m int64) (quotient, remainder int64) {
	sign := int64(w.high)>>63 | 1
	q, r := w.times(sign).divide(m)
	return sign * int64(q.low), sign * r
}

func (w wide) float() float64 { return float64(w.high)*0x1p64 + float64(w.low) }
