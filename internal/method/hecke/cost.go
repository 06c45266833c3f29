package hecke

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// Times on one thread, which BenchmarkValue compares with the truth.
const (
	startSeconds   = 20e-6
	sumSeconds     = 5e-6  // to start one sum S
	termSeconds    = 60e-9 // to factor the argument of one term of a sum
	productSeconds = 1e-9  // a product in one ring, with the fastest kernel
)

// cost estimates value. The terms are factored once for each round of rings.
func (q query) cost(j job.Job) job.Cost {
	r, k, primes := float64(q.terms()), float64(q.K), crt.PrimesFor(q.radiusBits())
	root := math.Sqrt(float64(q.base()) / float64(q.shape().N))
	rings, terms := math.Ceil(float64(primes)/residue.Lanes), r*(r+1)/2*root
	products := terms*(4+1.5*math.Log2(k)) + 400*r + r*r + 40*k
	return job.Cost{
		Seconds: startSeconds + math.Ceil(rings/roundRings)*(terms*termSeconds+r*sumSeconds) + j.Kernel.Cost(primes)*products*productSeconds,
		Bytes:   sieve.Inside(uint64(r*r)*q.base(), q.shape().N).Bytes(j.Threads) + float64(j.Threads)*(min(100*r*root, 2e6)+600*k) + 64*r*min(rings, roundRings) + 400*float64(primes),
	}
}
