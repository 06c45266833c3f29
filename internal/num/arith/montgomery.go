package arith

import "math/bits"

// Montgomery is arithmetic with radix R = 2^64 on residues from 0 to P − 1, for an odd P.
type Montgomery struct {
	P       uint64
	Inverse uint64 // InvWord(P)
}

// NewMontgomery prepares an odd modulus.
func NewMontgomery(p uint64) Montgomery { return Montgomery{p, InvWord(p)} }

// Sub is a − b.
func (m Montgomery) Sub(a, b uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + m.P&-borrow
}

// Add is a + b.
func (m Montgomery) Add(a, b uint64) uint64 { return m.Sub(a, m.P-b) }

// Mul is a·b/R. One factor may be any word.
func (m Montgomery) Mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	multiple, _ := bits.Mul64(low*m.Inverse, m.P)
	return m.Sub(high, multiple)
}

// MulAdd is (a·b + c)/R, for a residue a and any words b and c.
func (m Montgomery) MulAdd(a, b, c uint64) uint64 {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	multiple, _ := bits.Mul64(low*m.Inverse, m.P)
	return m.Sub(high+carry, multiple)
}

// TimesPower is x·a^e, given a·R. It takes the bits of e from the lowest, so that the processor can
// overlap the squares with the products.
func (m Montgomery) TimesPower(x, a, e uint64) uint64 {
	for {
		if e&1 == 1 {
			x = m.Mul(x, a)
		}
		e >>= 1
		if e == 0 {
			return x
		}
		a = m.Mul(a, a)
	}
}
