package euler

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

const (
	// CheckCutoff is the length of the short product that every value with k ≥ 2 must agree with.
	CheckCutoff = 32
	// MaxCutoff is the largest cutoff. A request for a larger cutoff gets this one.
	MaxCutoff = 1<<32 - 1
)

func validate(d arith.Discriminant, k arith.Weight) error {
	if k == 1 {
		return fault.Input("the method euler needs k ≥ 2")
	}
	if d == 0 || d&3 > 1 || k < 2 || k > arith.MaxWeight || !d.Fits(k) {
		return fault.Input("the Euler product needs a fundamental D and 2 ≤ k ≤ %d, even for D > 0 and odd for D < 0: "+
			"got D = %d and k = %d", arith.MaxWeight, d, k)
	}
	return nil
}

// Plan gives every bit of L(χ_D, 1−k), for a fundamental D. Its Seconds are +Inf where that is out
// of reach. The value is checked by spare bits and by congruences.
func Plan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	if err := validate(d, k); err != nil {
		return method.Plan[*big.Rat]{}, err
	}
	p := newPlan(j, d, k)
	cost := p.cutCheapest()
	return method.Plan[*big.Rat]{Cost: cost, Run: func(j job.Job) (*big.Rat, error) {
		if math.IsInf(cost.Seconds, 1) {
			return nil, fault.Input("the Euler product for D = %d and k = %d needs primes beyond 2^32: use the method auto", d, k)
		}
		own := p
		own.Job = j
		j.Explain("Euler product: about %.0f bits, with a rigorous error bound; %s", max(p.logSize, 1), j.Means())
		if p.lowBits {
			return own.valueWithCongruences()
		}
		return own.value()
	}}, nil
}

// RadiusBits is the R ≥ 0 for which Center is within 2^R.
func RadiusBits(d arith.Discriminant, k arith.Weight, cutoff uint64) int {
	p := newPlan(job.Job{}, d, k)
	p.cutAt(cutoff)
	return p.radiusBits()
}

// Center is an integer within 2^RadiusBits of lvalue.Denominator(D, k) · L(χ_D, 1−k), from the
// primes up to the cutoff, for k ≥ 2.
func Center(j job.Job, d arith.Discriminant, k arith.Weight, cutoff uint64) (*big.Int, error) {
	if err := validate(d, k); err != nil {
		return nil, err
	}
	p := newPlan(j, d, k)
	p.cutAt(cutoff)
	center, _, err := p.nearestInteger()
	return center, err
}

// CenterCost estimates Center.
func CenterCost(j job.Job, d arith.Discriminant, k arith.Weight, cutoff uint64) job.Cost {
	if validate(d, k) != nil {
		return job.Cost{Seconds: math.Inf(1)}
	}
	p := newPlan(j, d, k)
	p.cutAt(cutoff)
	return p.cost()
}
