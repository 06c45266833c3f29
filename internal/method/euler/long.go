package euler

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// longPowers finds 2^W/p^k by a floating-point power and a division. It serves any length, and is
// the plain twin of the chains.
type longPowers struct {
	inverse   bigmath.InversePower
	k         uint64
	scale     int // W
	term, sum big.Int
}

func newLongPowers(p *plan) *longPowers {
	return &longPowers{inverse: bigmath.InversePower{Engine: p.engine()}, k: uint64(p.k), scale: p.bits}
}

// set sets z to within 2 of 2^W/prime^k.
func (l *longPowers) set(z *big.Int, prime uint32) { l.inverse.Set(z, uint64(prime), l.k, l.scale) }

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
