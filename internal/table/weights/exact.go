package weights

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
)

// exact is the way to exact values.
type exact struct{ from, to arith.Weight }

// weights lists those from 2 on that fit D.
func (e exact) weights(d arith.Discriminant) (ks []arith.Weight) {
	for k := max(e.from, 2); k <= e.to; k++ {
		if d.Fits(k) {
			ks = append(ks, k)
		}
	}
	return ks
}

func (e exact) cost(j job.Job, d arith.Discriminant) (job.Cost, float64) {
	cost := euler.ValuesCost(j, d, e.weights(d))
	return cost, min(cost.Bytes, e.valuesBytes(d))
}

// valuesBytes is about the memory of a column of exact values.
func (e exact) valuesBytes(d arith.Discriminant) float64 {
	each := 100 + max(lvalue.Log2Bound(d, max(e.from, 2))+lvalue.Log2Bound(d, e.to), 0)/16
	return each * float64((e.to-e.from)/2+1)
}

func (e exact) column(j job.Job, d arith.Discriminant) (Column, error) {
	ks := e.weights(d)
	values, err := euler.Values(j, d, ks)
	return func(k arith.Weight, value *big.Rat) *big.Rat {
		if k < 2 {
			return nil
		}
		return value.Set(values[(k-ks[0])/2])
	}, err
}
