package hecke

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
)

// Plan is Siegel's formula for even k, and its twin on Γ0(2) for odd k.
func Plan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	seconds, err := Seconds(Job{D: d, K: k, Kernel: j.Kernel})
	return method.Plan[*big.Rat]{Cost: job.Cost{Seconds: seconds}, Siegel: k == 2 || k == 4, Run: func(j job.Job) (*big.Rat, error) {
		return Value(j.Context, Job{D: d, K: k, Kernel: j.Kernel, Threads: j.Threads, Progress: j.Reach})
	}}, err
}
