package euler

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/bigmath"
)

// longPowers finds 2^W/p^k by a floating-point power and a division. It serves any length, and is
// the plain twin of the chains.
type longPowers struct {
	bigmath.Rounder
	k                         uint64
	scale                     int // W
	one, base, power, inverse bigmath.Float
	term, sum                 big.Int
}

func newLongPowers(p *plan) *longPowers {
	l := &longPowers{k: uint64(p.K), scale: p.bits}
	l.Engine = p.engine()
	l.one.Mant.SetUint64(1)
	return l
}

// set sets z to within 2 of 2^W/prime^k.
func (l *longPowers) set(z *big.Int, prime uint32) {
	length := l.scale + 1 - int(float64(l.k)*math.Log2(float64(prime)))
	l.Bits = max(length, 16) + bits.Len64(l.k+2) + 3 // k+2 units come to under 0.6
	l.base.Mant.SetUint64(uint64(prime))
	l.Pow(&l.power, &l.base, l.k)
	l.Quo(&l.inverse, &l.one, &l.power)
	bigmath.Shift(z, &l.inverse.Mant, l.inverse.Exp+l.scale)
}

func (l *longPowers) add(prime uint32, sign int32) {
	if sign == 0 {
		return
	}
	l.set(&l.term, prime)
	if sign < 0 {
		l.term.Neg(&l.term)
	}
	l.sum.Add(&l.sum, &l.term)
}
