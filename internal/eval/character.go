package eval

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Character is L(χ, 1−k) for any Dirichlet character, with its modulus taken as given.
func (e *Evaluator) Character(ctx context.Context, chi *dirichlet.Character, k arith.Weight, o Options) (cyclo.Element, error) {
	value, err := e.primitiveValue(ctx, chi, k, o)
	if err != nil {
		return cyclo.Element{}, err
	}
	return general.WithEulerFactors(value, chi, k), nil
}

func (e *Evaluator) primitiveValue(ctx context.Context, chi *dirichlet.Character, k arith.Weight, o Options) (cyclo.Element, error) {
	o, err := o.resolved()
	if err == nil {
		err = ValidateWeight(k)
	}
	if err != nil {
		return cyclo.Element{}, err
	}
	if d, isReal := chi.Discriminant(); isReal {
		o.explain("the character is real, induced by χ_D for D = %d", d)
		value, err := e.Value(ctx, d, k, o)
		if err != nil {
			return cyclo.Element{}, err
		}
		return cyclo.Rational(chi.Order(), value), nil
	}
	if chi.Odd() != k.Odd() {
		o.explain("the value is 0, because χ(−1) ≠ (−1)^k")
		return cyclo.Rational(chi.Order(), new(big.Rat)), nil
	}
	job := general.Job{Chi: chi.Primitive(), K: k, Threads: o.Threads}
	planFor := func(method Method) (plan[cyclo.Element], error) { return characterPlan(method, job) }
	return planner[cyclo.Element]{o, []Method{Bernoulli, Euler, Approx}, planFor, cyclo.Element.Equal}.run(ctx)
}

// characterPlan is one of the three methods that serve any primitive character.
func characterPlan(method Method, job general.Job) (plan[cyclo.Element], error) {
	if method != Bernoulli && method != Euler && method != Approx {
		return plan[cyclo.Element]{}, fault.Input("the method %s needs a real character, and this one has order %d", method, job.Chi.Order())
	}
	seconds, err := general.Seconds(general.Method(method), job)
	if err == nil && math.IsInf(seconds, 1) {
		err = fault.Input("the method %s cannot reach conductor %d at k = %d", method, job.Chi.Conductor(), job.K)
	}
	return plan[cyclo.Element]{seconds: seconds, run: func(ctx context.Context, progress func(float64)) (cyclo.Element, error) {
		job.Progress = progress
		return general.Value(ctx, general.Method(method), job)
	}}, err
}

// generalPlan applies such a method to χ_D.
func (q *query) generalPlan(method Method) (plan[*big.Rat], error) {
	general, err := characterPlan(method, general.Job{Chi: dirichlet.Kronecker(q.d), K: q.k, Threads: q.Threads})
	return q.checked(method, general.seconds, func(ctx context.Context, progress func(float64)) (*big.Rat, error) {
		value, err := general.run(ctx, progress)
		if err != nil {
			return nil, err
		}
		return value.Coefficients()[0], nil
	}), err
}
