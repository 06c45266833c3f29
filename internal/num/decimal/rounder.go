package decimal

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/num/ball"
)

// A Rounder rounds discs. It keeps the powers of ten that it has needed, and is safe for concurrent use.
type Rounder struct {
	digits int
	guard  int // bits after the last digit
	limit  *big.Int
	half   *big.Int // 1/2, with guard bits after the point
	powers sync.Map // 10^−exponent, by exponent
}

// NewRounder rounds to so many digits. A number that is within about 2^−guard of a tie, in units of the
// last digit, is beyond it.
func NewRounder(digits, guard int) *Rounder {
	return &Rounder{digits: digits, guard: guard, limit: PowerOfTen(digits), half: new(big.Int).Lsh(big.NewInt(1), uint(guard-1))}
}

// Round is the decimal to which the real part of every point of x rounds. It reports false if there is
// no such decimal, as when the disc holds 0 or a tie, or if ctx is done.
func (r *Rounder) Round(ctx context.Context, x ball.Ball) (_ Decimal, decided bool) {
	x = x.Real()
	log2 := x.Log2()
	narrow := x.Log2Radius() < log2-10 // false for a NaN too
	if !narrow {
		return Decimal{}, false
	}
	// The first exponent is right or too low. If too low, every point must have more digits than wanted.
	for exponent := exponentAbove(log2-0.01, r.digits); ; exponent++ {
		low, high, sign := r.nearest(ctx, x, exponent)
		switch {
		case sign == 0:
			return Decimal{}, false
		case high.Cmp(r.limit) > 0 && low.Cmp(r.limit) >= 0:
			continue
		case low.Cmp(high) != 0:
			return Decimal{}, false
		}
		return normalised(low, exponent, r.limit, sign), true
	}
}

// nearest are the integers nearest to the two ends of |x|/10^exponent, each moved out a little so that a
// tie at an end counts as undecided. The sign is that of x, or 0 if the disc is far too wide.
func (r *Rounder) nearest(ctx context.Context, x ball.Ball, exponent int) (low, high *big.Int, sign int) {
	prec := ball.Prec(r.limit.BitLen() + r.guard + 8)
	scaled := prec.Mul(x, r.power(ctx, prec, exponent))
	narrow := scaled.Log2Radius() < 2
	if !narrow {
		return nil, nil, 0
	}
	low, high = new(big.Int), new(big.Int)
	scaled.Centre().ToFixed(low, r.guard)
	sign = low.Sign()
	low.Add(low.Abs(low), r.half)
	var radius big.Int
	radius.Lsh(radius.SetInt64(1), uint(max(1, math.Ceil(scaled.Log2Radius())+float64(r.guard)+1))) // above the radius plus one ulp
	high.Add(low, &radius)
	low.Sub(low, &radius)
	return low.Rsh(low, uint(r.guard)), high.Rsh(high, uint(r.guard)), sign
}

func (r *Rounder) power(ctx context.Context, prec ball.Prec, exponent int) ball.Ball {
	if known, ok := r.powers.Load(exponent); ok {
		return known.(ball.Ball)
	}
	n := uint64(max(exponent, -exponent))
	work := prec + ball.Prec(bits.Len64(n)+8)
	power := work.Pow(ctx, ball.Int(10), n)
	if exponent > 0 {
		power = work.Inv(power)
	}
	if ctx.Err() == nil {
		r.powers.Store(exponent, power)
	}
	return power
}
