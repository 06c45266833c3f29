package euler

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// CheckCutoff is the length of the short product that every value with k ≥ 2 must agree with.
const CheckCutoff = 32

func newJob(j job.Job, d arith.Discriminant, k arith.Weight) Job {
	return Job{D: d, K: k, Kernel: j.Kernel, Threads: j.Threads, Progress: j.Reach}
}

// Plan is a product long enough to give every bit of L(χ_D, 1−k).
func Plan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	if k == 1 {
		return method.Plan[*big.Rat]{}, fault.Input("the method euler needs k ≥ 2")
	}
	return method.Plan[*big.Rat]{
		Cost: job.Cost{Seconds: ValueSeconds(newJob(j, d, k))},
		Run: func(j job.Job) (*big.Rat, error) {
			j.Explain("Euler product: about %.0f bits, with a rigorous error bound; %s", max(lvalue.Log2Bound(d, k), 1), j.Means())
			return Value(j.Context, newJob(j, d, k))
		},
	}, nil
}

// Center is an integer within 2^RadiusBits of lvalue.Denominator(D, k) · L(χ_D, 1−k), from the
// primes up to the cutoff, for k ≥ 2.
func Center(j job.Job, d arith.Discriminant, k arith.Weight, cutoff uint64) (*big.Int, error) {
	return Enclose(j.Context, newJob(j, d, k), cutoff)
}

// CenterCost estimates Center.
func CenterCost(j job.Job, d arith.Discriminant, k arith.Weight, cutoff uint64) job.Cost {
	return job.Cost{Seconds: EncloseSeconds(newJob(j, d, k), cutoff)}
}
