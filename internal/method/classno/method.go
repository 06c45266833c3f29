// Package classno finds L(χ_D, 0) for D < −4 as the class number h(D), the number of classes of
// quadratic forms ax² + bxy + cy² of discriminant D (Section 7 of the paper). It has two methods:
//
//   - Counting the reduced forms takes about √|D| steps, and assumes nothing.
//   - Searching the class group, by Shanks's baby steps and giant steps, takes about |D|^(1/5) steps.
//     It starts from an interval for h that rests on the generalized Riemann hypothesis (GRH).
package classno

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// SearchFrom is the |D| above which counting takes over about 50 ms. It is fixed, so that a user
// knows which values rest on the GRH.
const SearchFrom = 2e13

func applies(name string, d arith.Discriminant, k arith.Weight) error {
	if k != 1 || d >= -4 {
		return fault.Input("the method %s needs k = 1 and D < -4", name)
	}
	return nil
}

// CountPlan is h(D) by counting.
func CountPlan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	return method.Plan[*big.Rat]{Cost: countCost(j, d), Run: func(j job.Job) (*big.Rat, error) {
		j.Explain("status: proved; the count is checked by genus theory and in the class group")
		return rational(Count(j, d))
	}}, applies("count", d, k)
}

// SearchPlan is h(D) by a search in the class group.
func SearchPlan(_ job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	return searchPlan(group{size: arith.Int128{Low: d.Abs()}}, func() int { return len(arith.Factor(d.Abs())) }), applies("classgroup", d, k)
}

// WideSearchPlan is SearchPlan for a fundamental D from −10^24 to −5, with so many prime factors.
func WideSearchPlan(d *big.Int, primes int) method.Plan[*big.Rat] {
	return searchPlan(group{arith.Abs128(d)}, func() int { return primes })
}

func searchPlan(g group, primes func() int) method.Plan[*big.Rat] {
	return method.Plan[*big.Rat]{Cost: searchCost(g), Run: func(j job.Job) (*big.Rat, error) {
		j.Explain("status: this class number assumes the generalized Riemann hypothesis; up to |D| = 10^18, " +
			"Options.DoubleCheck or Options.Method count proves it (docs/status.md)")
		return rational(g.search(j, primes()))
	}}
}

func rational(h uint64, err error) (*big.Rat, error) {
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetUint64(h), nil
}
