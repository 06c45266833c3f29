package eval

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/method/classno"
)

// reducedFormsPlan is L(χ_D, 0) = h(D), the number of reduced forms, for D < −4.
func (q *query) reducedFormsPlan() (plan[*big.Rat], error) {
	if q.k != 1 || q.d >= -4 {
		return plan[*big.Rat]{}, fault.Input("counting reduced forms needs k = 1 and D < -4")
	}
	return plan[*big.Rat]{
		seconds: classno.Seconds(q.d),
		run: func(ctx context.Context, progress func(float64)) (*big.Rat, error) {
			h, err := classno.ClassNumber(ctx, q.d, q.Threads, progress)
			if err != nil {
				return nil, err
			}
			return new(big.Rat).SetUint64(h), nil
		},
	}, nil
}
