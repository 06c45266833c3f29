package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Product is Rational for x·y. It changes neither.
func (f *Finisher) Product(x, y *big.Rat) (*big.Rat, error) {
	return f.fraction(bigmath.Mul(new(big.Int), x.Num(), y.Num()), new(big.Int).Mul(x.Denom(), y.Denom()))
}
