package padic

import (
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// A valueRoute is one way to ρ(k)·v_k modulo a power of p. The zero value stands for none.
type valueRoute struct {
	name string
	job.Cost
	run func(job.Job) (*big.Int, error)
}

// Plan prepares v_k modulo p^digits, for k ≥ 1 with χ_D(−1) = (−1)^k. Its result is the least such
// rational ≥ 0 with a power of p as denominator. The caller admits the cost.
func (f *Function) Plan(r eval.Request, k *big.Int, digits int) (method.Plan[*big.Rat], error) {
	loss := f.Loss(k)
	if digits+loss > MaxDigits {
		return method.Plan[*big.Rat]{}, fault.Input("this needs %d digits in base %d (%d of them for the pole at s = 1), and the limit is %d",
			digits+loss, f.P, loss, MaxDigits)
	}
	first, second, err := f.choose(r, k, digits+loss)
	return method.Plan[*big.Rat]{Cost: first.Then(second.Cost), Run: func(j job.Job) (*big.Rat, error) {
		product, err := runBoth(j, first, second)
		if err != nil {
			return nil, err
		}
		// ρ(k) is p^loss times a unit, which is needed to as many digits as the product has.
		m, denominator := f.power(digits+loss), f.power(loss)
		unit := f.regularizer(k, f.power(digits+2*loss))
		product.Mul(product, unit.ModInverse(unit.Quo(unit, denominator), m))
		return new(big.Rat).SetFrac(product.Mod(product, m), denominator), nil
	}}, err
}

// ValuePlan prepares L(χ_D, 1−k) itself, as Plan does v_k. For k ≥ 2 the Euler factor is a unit.
func (f *Function) ValuePlan(r eval.Request, k arith.Weight, digits int) (method.Plan[*big.Rat], error) {
	weight := big.NewInt(int64(k))
	plan, err := f.Plan(r, weight, digits)
	return method.Plan[*big.Rat]{Cost: plan.Cost, Run: func(j job.Job) (*big.Rat, error) {
		v, err := plan.Run(j)
		if err != nil {
			return nil, err
		}
		carried := digits + f.Loss(weight)
		inverse := f.eulerFactor(k, carried)
		return v.Mul(v, new(big.Rat).SetInt(inverse.ModInverse(inverse, f.power(carried)))), nil
	}}, err
}

// choose returns the cheaper route and, for DoubleCheck, the other. Options.Method applies to exact
// values, and so asks for interpolation.
func (f *Function) choose(r eval.Request, k *big.Int, digits int) (first, second valueRoute, err error) {
	sum, forced := f.sumRoute(r.Job, k, digits), r.Method != eval.Auto
	if !forced && !r.DoubleCheck && sum.Seconds < leastValueSeconds*float64(f.terms(digits)) {
		return sum, second, nil // planning the values would take longer
	}
	once := r
	once.DoubleCheck = false
	interpolation := f.interpolationRoute(once, k, digits)
	switch {
	case interpolation.run == nil && (forced || r.DoubleCheck):
		return first, second, fault.Input("only the defining sum reaches this value, as interpolation at p = %d would need weights beyond 10^6: "+
			"drop Options.DoubleCheck and Options.Method", f.P)
	case interpolation.run == nil || !forced && job.Better(sum.Cost, interpolation.Cost):
		first, second = sum, interpolation
	case r.DoubleCheck && r.Refusal(sum.Cost) != nil:
		first = f.interpolationRoute(r, k, digits)
		first.name += ", each value by two methods, as the defining sum is out of reach"
	default:
		first, second = interpolation, sum
	}
	if !r.DoubleCheck {
		second = valueRoute{}
	}
	return first, second, nil
}

// runBoth runs the first route, and compares it with the second if there is one.
func runBoth(j job.Job, first, second valueRoute) (*big.Int, error) {
	j.Explain("p-adic route: %s", first.name)
	if second.run == nil {
		return first.run(j)
	}
	share := first.Seconds / (first.Seconds + second.Seconds)
	value, err := first.run(j.Part(share))
	if err != nil {
		return nil, err
	}
	j.Reach(share)
	j.Explain("double check: by %s", second.name)
	again, err := second.run(j.Part(1 - share))
	if err != nil {
		return nil, fmt.Errorf("in the double check: %w", err)
	}
	if value.Cmp(again) != 0 {
		return nil, fault.Check("%s and %s give different values; please report this", first.name, second.name)
	}
	j.Explain("double check: the two values are equal")
	return value, nil
}
