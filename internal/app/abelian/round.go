package abelian

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// round is the decimal of j.Digits significant digits that is nearest to the value, which is positive.
// The value is transcendental and so never a tie: enough guard bits always decide.
func (v Positive) round(j job.Job) (*big.Rat, error) {
	engine, ten := bigmath.For(j), big.NewInt(10)
	log2Value := log2(v.Rational.Num()) - log2(v.Rational.Denom())
	log2Value += float64(v.PiPower)*math.Log2(math.Pi) + math.Log2(float64(v.Radicand))/2
	// The first number of decimals is right or too many. Too many show as an integer above 10^Digits.
	decimals, limit := j.Digits-1-int(math.Floor(log2Value*math.Log10(2)-0.001)), engine.Pow(ten, uint64(j.Digits))
	for guard := 32; j.Err() == nil; {
		prec := ball.Prec(limit.BitLen() + guard + bits.Len(uint(v.PiPower)) + 32)
		up, down := engine.Pow(ten, uint64(max(decimals, 0))), engine.Pow(ten, uint64(max(-decimals, 0)))
		x := prec.Mul(prec.Pow(j, prec.Pi(j), uint64(v.PiPower)), prec.Sqrt(v.Radicand))
		x = prec.Quo(prec.Mul(x, prec.Mul(ball.Big(v.Rational.Num()), ball.Big(up))), prec.Mul(ball.Big(v.Rational.Denom()), ball.Big(down)))
		switch nearest, certain := nearestInteger(x, guard); {
		case !certain:
			guard *= 2
		case nearest.Cmp(limit) > 0:
			decimals--
		default:
			return lowestTerms(j, engine.Mul(nearest, nearest, down), up, []*big.Int{ten})
		}
	}
	return nil, j.Err()
}

// nearestInteger reports whether one integer is the nearest to every real point of x.
func nearestInteger(x ball.Ball, guard int) (nearest *big.Int, certain bool) {
	var centre big.Int
	radius := x.ToFixed(&centre, guard)
	if narrow := radius <= 4; !narrow {
		return nil, false
	}
	centre.Add(&centre, new(big.Int).Lsh(big.NewInt(1), uint(guard-1)))
	low, high := new(big.Int).Sub(&centre, big.NewInt(4)), new(big.Int).Add(&centre, big.NewInt(4))
	return low, low.Rsh(low, uint(guard)).Cmp(high.Rsh(high, uint(guard))) == 0
}
