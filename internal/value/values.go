package value

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// This file chooses where each L-value of a product comes from.

// Below this k²·√|D| the p-adic routes can gain little, and are not even estimated.
const lightWork = 1e8

// FundamentalCost estimates Fundamental, without printing.
func (r Request) FundamentalCost(d arith.Discriminant, k arith.Weight) job.Cost {
	if k == 0 || !d.Fits(k) || r.validate(d, k) != nil {
		return job.Cost{}
	}
	plan, _ := product{r, k, []arith.Discriminant{d}, nil}.plan(0) // Fundamental will give the error
	return plan.Cost
}

// light reports whether the i-th L-value is too quick for a p-adic route to be worth estimating.
func (p product) light(i int) bool {
	return float64(p.k)*float64(p.k)*math.Sqrt(float64(p.discriminants[i].Abs())) < lightWork
}

// request is how to compute the i-th L-value. Few methods apply to D = 1, the second in ζ_K.
func (p product) request(i int) eval.Request {
	r := p.Request.Request
	if i > 0 {
		r.Method, r.Level = eval.Auto, nil
	}
	return r
}

// reducible reports whether every L-value is sure to have a residue. If not, the rest of the product
// may still cancel its denominator, so the values are taken exactly.
func (p product) reducible() bool {
	for _, d := range p.discriminants {
		if p.Modulus == nil || d == 1 && p.k == 1 || gcd(lvalue.Denominator(d, p.k), p.Modulus).BitLen() > 1 {
			return false
		}
	}
	return true
}

// fromEval is the i-th L-value, or its residue.
func (p product) fromEval(i int, j job.Job) (*big.Rat, error) {
	r := p.request(i).With(j)
	if !p.reducible() {
		return r.Value(p.discriminants[i], p.k)
	}
	residue, err := r.ValueMod(p.discriminants[i], p.k, p.Modulus)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetInt(residue), nil
}

// plan prepares the i-th L-value, or a rational that can stand for it modulo the modulus.
func (p product) plan(i int) (method.Plan[*big.Rat], error) {
	if p.k > arith.MaxWeight {
		plan, _, err := p.padicPlan(i)
		return plan, err
	}
	plan, r := method.Plan[*big.Rat]{Run: func(j job.Job) (*big.Rat, error) { return p.fromEval(i, j) }}, p.request(i)
	if p.reducible() {
		plan.Cost = r.CostMod(p.discriminants[i], p.k, p.Modulus)
	} else {
		plan.Cost = r.Cost(p.discriminants[i], p.k)
	}
	unreachable := plan.Seconds == 0
	if p.Modulus == nil || p.k == 1 || r.Method != eval.Auto || p.light(i) || plan.Seconds < padicSeconds && !unreachable {
		return plan, nil
	}
	if other, applies, err := p.padicPlan(i); applies && err == nil &&
		(unreachable || job.Better(job.Cost{Seconds: padicGain * other.Seconds, Bytes: other.Bytes}, plan.Cost)) {
		return other, nil
	}
	return plan, nil
}

// padicPlan prepares the i-th L-value, if the modulus is a prime power. It carries a further digit
// for each p that the other L-value can have in its denominator.
func (p product) padicPlan(i int) (plan method.Plan[*big.Rat], applies bool, err error) {
	prime, digits := padic.PrimePower(p.Modulus)
	if digits == 0 {
		return plan, false, nil
	}
	for other, d := range p.discriminants {
		if other != i {
			digits += padic.New(d, prime).Loss(big.NewInt(int64(p.k)))
		}
	}
	plan, err = padic.New(p.discriminants[i], prime).ValuePlan(p.request(i), p.k, digits)
	return plan, true, err
}
