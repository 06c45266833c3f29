package abelian

import (
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/decimal"
)

// round is the decimal of j.Digits significant digits that is nearest to the value, which is positive.
// The value is transcendental and so never a tie: enough guard bits always decide.
func (v Positive) round(j job.Job) (*big.Rat, error) {
	for guard := 32; j.Err() == nil; guard *= 2 {
		prec := ball.Prec(decimal.Bits(j.Digits) + guard + bits.Len(uint(v.PiPower)) + 32)
		x := prec.Mul(prec.Pow(j, prec.Pi(j), uint64(v.PiPower)), prec.Sqrt(v.Radicand))
		x = prec.Quo(prec.Mul(x, ball.Big(v.Rational.Num())), ball.Big(v.Rational.Denom()))
		if nearest, decided := decimal.NewRounder(j.Digits, guard).Round(j, x); decided {
			engine, ten := bigmath.For(j), big.NewInt(10)
			up, down := engine.Pow(ten, uint64(max(nearest.Exponent, 0))), engine.Pow(ten, uint64(max(-nearest.Exponent, 0)))
			return lowestTerms(j, engine.Mul(up, up, nearest.Significand), down, []*big.Int{ten})
		}
	}
	return nil, j.Err()
}
