package padic

import (
	"math"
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

func (v valueRoute) way() job.Way[*big.Int] {
	return job.Way[*big.Int]{Name: v.name, Seconds: v.Seconds, Run: v.run}
}

// cheaper is the better of two routes, of which either may be none.
func cheaper(a, b valueRoute) valueRoute {
	if a.run == nil || b.run != nil && job.Better(b.Cost, a.Cost) {
		return b
	}
	return a
}

// secondsToBeat is what another route must take less than, to be better.
func (v valueRoute) secondsToBeat() float64 {
	if v.run == nil || !v.Fits() {
		return math.Inf(1)
	}
	return v.Seconds
}

// Plan prepares v_k modulo p^digits, for k ≥ 1 with χ_D(−1) = (−1)^k. Its result is the least such
// rational ≥ 0 with a power of p as denominator. The caller admits the cost.
func (f *Function) Plan(r eval.Request, k *big.Int, digits int) (method.Plan[*big.Rat], error) {
	return f.plan(r, integerWeight(k), digits)
}

func (f *Function) plan(r eval.Request, w weight, digits int) (method.Plan[*big.Rat], error) {
	loss := f.Loss(w.k)
	if digits+loss > MaxDigits {
		return method.Plan[*big.Rat]{}, fault.Input("this needs %d digits in base %d (%d of them for the pole at s = 1), and the limit is %d",
			digits+loss, f.P, loss, MaxDigits)
	}
	first, second, err := f.choose(r, w, digits+loss)
	return method.Plan[*big.Rat]{Cost: first.Then(second.Cost), Run: func(j job.Job) (*big.Rat, error) {
		j.Explain("p-adic route: %s", first.name)
		product, err := job.DoubleCheck(j, first.way(), second.way(), func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
		if err != nil {
			return nil, err
		}
		// ρ(k) is p^loss times a unit, which is needed to as many digits as the product has.
		m, denominator := f.power(digits+loss), f.power(loss)
		unit := f.regularizerAt(w, digits+2*loss)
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

// choose returns the cheapest route and, for DoubleCheck, another. One of the two is then the defining
// sum, which alone uses no exact value. Options.Method applies to exact values, and so asks for interpolation.
func (f *Function) choose(r eval.Request, w weight, digits int) (first, second valueRoute, err error) {
	sum, forced := f.newSum(w, digits).route(r.Job), r.Method != eval.Auto
	if !forced && !r.DoubleCheck && sum.Seconds < min(leastValueSeconds*float64(f.terms(digits)), planningSeconds) {
		return sum, second, nil // planning the other routes would take longer
	}
	once := r
	once.DoubleCheck = false
	interpolation := f.interpolationRoute(once, w.k, digits)
	other := interpolation
	if !forced {
		seconds := interpolation.secondsToBeat()
		if !r.DoubleCheck {
			seconds = min(seconds, sum.secondsToBeat())
		}
		other = cheaper(interpolation, f.seriesRoute(r.Job, w, digits, seconds))
	}
	switch {
	case other.run == nil && (forced || r.DoubleCheck):
		return first, second, fault.Input("only the defining sum reaches this value, as interpolation at p = %d would need weights beyond 10^6: "+
			"drop Options.DoubleCheck and Options.Method", f.P)
	case other.run == nil || !forced && job.Better(sum.Cost, other.Cost):
		first, second = sum, other
	case r.DoubleCheck && interpolation.run != nil && r.Refusal(sum.Cost) != nil:
		first = f.interpolationRoute(r, w.k, digits)
		first.name += ", each value by two methods, as the defining sum is out of reach"
	default:
		first, second = other, sum
	}
	if !r.DoubleCheck {
		second = valueRoute{}
	}
	return first, second, nil
}
