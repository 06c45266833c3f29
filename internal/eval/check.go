package eval

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
)

// checkedPlan is the method's plan. If that checks nothing by itself, the plan that is returned
// compares its value with a short Euler product, which exists for k ≥ 2.
func (m *entry) checkedPlan(r Request, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	plan, err := m.quadratic(r, d, k)
	if err == nil && math.IsInf(plan.Seconds, 1) {
		err = fault.Input("the method %s cannot reach D = %d at k = %d", m.name, d, k)
	}
	if err != nil || !m.unchecked || k == 1 {
		return plan, err
	}
	run := plan.Run
	plan.Cost = plan.Then(euler.CenterCost(r.Job, d, k, euler.CheckCutoff))
	plan.Run = func(j job.Job) (*big.Rat, error) {
		value, err := run(j)
		if err != nil {
			return nil, err
		}
		center, err := euler.Center(j.Quiet(), d, k, euler.CheckCutoff)
		if err != nil {
			return nil, err
		}
		scale, rest := new(big.Int).QuoRem(lvalue.Denominator(d, k), value.Denom(), new(big.Int))
		offset := scale.Sub(scale.Mul(scale, value.Num()), center)
		if rest.Sign() != 0 || !crt.Within(offset, euler.RadiusBits(d, k, euler.CheckCutoff)) {
			return nil, fault.Check("the method %s disagrees with the Euler product at D = %d, k = %d; please report this", m.name, d, k)
		}
		j.Explain("check: agrees with the Euler product up to %d", euler.CheckCutoff)
		return value, nil
	}
	return plan, nil
}
