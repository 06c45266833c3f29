package weights

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// joint is the way for a large D: bracket sums that share one sieve and their moments.
type joint struct {
	value.Request
	exact // has the weights
}

// hasClassNumber reports whether the column has k = 1, which takes no part in the sums.
func (w joint) hasClassNumber(d arith.Discriminant) bool { return w.from <= 1 && d < 0 }

func (w joint) cost(j job.Job, d arith.Discriminant) (job.Cost, float64) {
	plan, ok := w.With(j).JointPlan(d, w.weights(d))
	if !ok {
		return job.Cost{Seconds: math.Inf(1)}, 0
	}
	if w.hasClassNumber(d) {
		plan.Cost = plan.Then(w.With(j).Cost(d, 1))
	}
	return plan.Cost, min(plan.Bytes, w.valuesBytes(d))
}

func (w joint) column(j job.Job, d arith.Discriminant) (Column, error) {
	ks := w.weights(d)
	plan, ok := w.With(j).JointPlan(d, ks)
	if !ok { // a small D, in a range whose typical D is large
		return func(arith.Weight, *big.Rat) *big.Rat { return nil }, nil
	}
	values, err := plan.Run(j)
	if err == nil && w.hasClassNumber(d) {
		var first *big.Rat
		first, err = w.With(j.Quiet()).Value(d, 1)
		ks, values = append([]arith.Weight{1}, ks...), append([]*big.Rat{first}, values...)
	}
	return func(k arith.Weight, value *big.Rat) *big.Rat {
		if k < ks[0] {
			return nil
		}
		value.Set(values[(k-ks[0])/2])
		if w.Modulus != nil {
			value.Num().Mod(value.Num(), w.Modulus)
		}
		return value
	}, err
}
