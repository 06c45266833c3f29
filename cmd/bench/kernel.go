package main

import (
	"fmt"
	"math"
	"time"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// fastest is the least time of one call of work, in seconds.
func fastest(work func()) float64 {
	const calls = 200
	best := math.Inf(1)
	for range 300 {
		start := time.Now()
		for range calls {
			work()
		}
		best = min(best, time.Since(start).Seconds()/calls)
	}
	return best
}

// kernel gives modular products per cycle, in batches of the size that the sums use.
func (*bench) kernel() {
	// A chain of 64-bit multiplications takes 3 cycles a link on current x86 processors.
	const links = 4096
	chain := uint64(time.Now().UnixNano()) | 1
	cycle := fastest(func() {
		x := chain
		for range links {
			x *= x
		}
		chain = x | 3
	}) / (3 * links)
	fmt.Printf("\nThe clock runs at %s GHz.\n", rounded(1e-9/cycle))
	header("kernel", "product", "recurrence (3 products)", "powers (2 products)", "dot product")
	const n = 64
	index := make([]uint32, n)
	for i := range index {
		index[i] = uint32(i)
	}
	for _, kernel := range job.Kernels() {
		ring, v := residue.NewRing(kernel, residue.Primes(0, residue.Lanes)), residue.MakeVecs(5*n)
		ring.Powers(v, ring.Int(3), ring.Int(5))
		rate := func(products int, work func()) string {
			return rounded(float64(products*residue.Lanes) * cycle / fastest(work))
		}
		row(kernel.String(),
			rate(n, func() { ring.Mul(v[:n], v[n:], v[2*n:]) }),
			rate(3*n, func() { ring.Recur(v[:n], v[n:], v[2*n:], v[3*n:], v[4*n:], &v[n], &v[2*n]) }),
			rate(2*n, func() { ring.MulPowers(v, v[n:], v[2*n:], index) }),
			rate(4*n, func() { v[0] = ring.Dot(v[:4*n], v[n:]) }))
	}
}
