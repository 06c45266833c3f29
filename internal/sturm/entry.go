package sturm

import (
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// Solve returns a family's exact coefficients at one weight.
func Solve(j job.Job, k arith.Weight, family forms.Family) (*forms.Coefficients, error) {
	return NewWeight(k).Solve(j.Context, family, Options{Kernel: j.Kernel, Threads: j.Threads, Progress: j.Reach})
}

// SolveCost estimates Solve.
func SolveCost(k arith.Weight, family forms.Family) job.Cost {
	cost := Estimate(k, family)
	return job.Cost{Seconds: cost.Seconds, Bytes: float64(cost.Memory)}
}

// Verify tests coefficients against the closed form on discriminants that were not used to solve
// for them. A failure is a fault.ErrCheck.
func Verify(j job.Job, c *forms.Coefficients) error {
	return VerifyWith(j.Context, c, Options{Kernel: j.Kernel, Threads: j.Threads})
}
