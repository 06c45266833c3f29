// Package classno finds L(χ_D, 0) for D < −4 as the class number h(D), the number of classes of
// quadratic forms ax² + bxy + cy² of discriminant D (Section 7 of the paper). It has three methods:
//
//   - Counting the reduced forms takes about √|D| steps, and assumes nothing.
//   - Searching the class group, by Shanks's baby steps and giant steps, takes about |D|^(1/5) steps.
//     It starts from an interval for h that rests on the generalized Riemann hypothesis (GRH).
//   - Certifying the outcome of that search takes about |D|^(1/3) steps, and assumes nothing.
package classno

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// SearchFrom is the |D| above which a class number may assume the GRH unasked. It is fixed, so that a
// user knows which values rest on the GRH.
const SearchFrom = 2e13

// SearchPays is a |D| below which no table gains by assuming the GRH.
const SearchPays = 1e8

// Assumption is what Explain says of a class number from the search.
const Assumption = "assumes the generalized Riemann hypothesis"

// Find is h(D) for a fundamental D < −4, by the search. Unless it may assume the GRH, it certifies the outcome.
func Find(j job.Job, d arith.Discriminant, grh bool) (uint64, error) {
	if grh {
		return groupOf(d).search(j, len(arith.Factor(d.Abs())))
	}
	return certified(j, d)
}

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

// CertifiedPlan is h(D) by a search in the class group, whose outcome is then proved.
func CertifiedPlan(_ job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	return method.Plan[*big.Rat]{Cost: Cost(d, false), Run: func(j job.Job) (*big.Rat, error) {
		j.Explain("status: proved, with no hypothesis: the class group has a subgroup of this order, and fewer than twice as many reduced forms")
		return rational(certified(j, d))
	}}, applies("certified", d, k)
}

// SearchPlan is h(D) by a search in the class group.
func SearchPlan(_ job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	return searchPlan(groupOf(d), func() int { return len(arith.Factor(d.Abs())) }), applies("classgroup", d, k)
}

// WideSearchPlan is SearchPlan for a fundamental D from −10^24 to −5, with so many prime factors.
func WideSearchPlan(d *big.Int, primes int) method.Plan[*big.Rat] {
	return searchPlan(group{arith.Abs128(d)}, func() int { return primes })
}

func searchPlan(g group, primes func() int) method.Plan[*big.Rat] {
	return method.Plan[*big.Rat]{Cost: searchCost(g), Run: func(j job.Job) (*big.Rat, error) {
		j.Explain("status: this class number %s; up to |D| = 10^18, Options.Method certified or Options.DoubleCheck proves it (docs/status.md)", Assumption)
		return rational(g.search(j, primes()))
	}}
}

func rational(h uint64, err error) (*big.Rat, error) {
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetUint64(h), nil
}
