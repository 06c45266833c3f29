package bigmath

import (
	"math"
	"math/big"
	"math/bits"
)

// InversePower is the memory for computing 1/p^k in fixed point, with no more bits than matter.
type InversePower struct {
	Engine                    Engine
	rounder                   Rounder
	one, base, power, inverse Float
}

// Set sets z to within 2 of 2^scale/p^k, and returns it. The k + 2 units of rounding come to under
// a tenth of the last place, and the final shift loses under 1.
func (s *InversePower) Set(z *big.Int, p, k uint64, scale int) *big.Int {
	length := scale + 1 - int(float64(k)*math.Log2(float64(p)))
	s.rounder.Engine, s.rounder.Bits = s.Engine, max(length, 32)+bits.Len64(k+2)+10
	s.one.Mant.SetUint64(1)
	s.base.Mant.SetUint64(p)
	s.rounder.Pow(&s.power, &s.base, k)
	s.rounder.Quo(&s.inverse, &s.one, &s.power)
	return Shift(z, &s.inverse.Mant, s.inverse.Exp+scale)
}
