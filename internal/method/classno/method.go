package classno

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// Plan is L(χ_D, 0) = h(D), the number of reduced forms, for D < −4.
func Plan(_ job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	if k != 1 || d >= -4 {
		return method.Plan[*big.Rat]{}, fault.Input("counting reduced forms needs k = 1 and D < -4")
	}
	return method.Plan[*big.Rat]{Cost: job.Cost{Seconds: Seconds(d)}, Run: func(j job.Job) (*big.Rat, error) {
		h, err := ClassNumber(j.Context, d, j.Threads, j.Reach)
		if err != nil {
			return nil, err
		}
		return new(big.Rat).SetUint64(h), nil
	}}, nil
}
