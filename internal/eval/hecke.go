package eval

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/method/hecke"
)

// heckePlan is Siegel's formula for even k, and its twin on Γ0(2) for odd k.
func (q *query) heckePlan() (plan[*big.Rat], error) {
	job := hecke.Job{D: q.d, K: q.k, Kernel: q.Kernel, Threads: q.Threads}
	seconds, err := hecke.Seconds(job)
	p := q.checked(Hecke, seconds, func(ctx context.Context, progress func(float64)) (*big.Rat, error) {
		job.Progress = progress
		return hecke.Value(ctx, job)
	})
	p.siegel = q.k == 2 || q.k == 4
	return p, err
}
