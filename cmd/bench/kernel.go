package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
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

// cycleSeconds measures the clock. A chain of 64-bit multiplications takes 3 cycles a link on current
// x86 processors.
func cycleSeconds() float64 {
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
	return cycle
}

// kernel gives modular products per cycle, in batches of the size that the sums use.
func (*bench) kernel() {
	cycle := cycleSeconds()
	header("kernel", "product", "Clenshaw's step (5 products)", "powers (2 products)", "dot product")
	const n = 64
	index := make([]uint32, n)
	for i := range index {
		index[i] = uint32(i)
	}
	for _, kernel := range job.Kernels() {
		ring, v := residue.NewRing(kernel, residue.Primes(0, residue.Lanes)), residue.MakeVecs(8*n)
		ring.Powers(v, ring.Int(3), ring.Int(5))
		c := residue.Clenshaw{Factor: v[:n], Power: v[n:], Ratio: v[2*n:], Spare: v[3*n:], T: v[4*n:], Square: v[5*n:], B1: v[6*n:], B2: v[7*n:]}
		rate := func(products int, work func()) string {
			return rounded(float64(products*residue.Lanes) * cycle / fastest(work))
		}
		row(kernel.String(),
			rate(n, func() { ring.Mul(v[:n], v[n:], v[2*n:]) }),
			rate(5*n, func() { ring.Descend(&c, c.T, index, &c.T[0], &c.T[1]) }),
			rate(2*n, func() { ring.MulPowers(v, v[n:], v[2*n:], index) }),
			rate(4*n, func() { v[0] = ring.Dot(v[:4*n], v[n:]) }))
	}
}

// cycles gives what one thread spends on a value of s, beside the least that its operations allow.
// A product of two Vecs takes 4 multiplications of 8 lanes, or 8 of 4 lanes, and two start in a cycle;
// without vectors it takes 24, one a cycle. The sieve takes at least a load, a product and a store for
// each prime factor and for the value itself, which makes a cycle each.
func (*bench) cycles() {
	cycle, j := cycleSeconds(), job.New(context.Background()).WithThreads(1)
	perProduct := cmp.Or(map[job.Kernel]float64{job.IFMA: 2, job.AVX2: 4, job.NEON: 4}[j.Kernel], 24)
	header("D", "k", "N", "primes", "products", "cycles for a value of s", "the least", "ratio")
	for _, c := range []struct {
		d     uint64
		k     arith.Weight
		n     forms.Level
		rings int
	}{{1e14 + 1, 2, 16, 1}, {1e13 + 1, 20, 16, 2}, {1e11 + 9, 100, 16, 6}, {1e8 + 1, 1000, 4, 30}} {
		shape := forms.Family{N: c.n}.Shape(c.k)
		rings := make([]*forms.Brackets, c.rings)
		for i := range rings {
			b, _ := forms.NewBrackets(residue.NewRing(j.Kernel, residue.Primes(i*residue.Lanes, residue.Lanes)), shape)
			rings[i] = b.Weighted(residue.MakeVecs(shape.Columns))
		}
		seconds := math.Inf(1)
		for range 5 {
			start := time.Now()
			_, err := forms.Sums(j, rings, c.d)
			check(err)
			seconds = min(seconds, time.Since(start).Seconds())
		}
		terms := float64(shape.Terms(c.d))
		products, spent := float64(c.rings)*shape.WeightedWork(c.d).Products/terms, seconds/cycle/terms
		least := perProduct*products + 1 + math.Log(math.Log(float64(c.d)))
		row(short(int64(c.d)), fmt.Sprint(c.k), c.n.String(), fmt.Sprint(c.rings*residue.Lanes),
			fmt.Sprintf("%.0f", products), rounded(spent), rounded(least), ratio(spent/least, false))
	}
}
