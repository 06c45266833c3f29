package job

import (
	"math"
	"runtime"
	"time"
)

const (
	maxSeconds = 3600            // a longer job needs Force
	patience   = 2 * time.Second // a caller that takes no row for so long has paused its job
)

// Cost is an estimate of a computation.
type Cost struct {
	Seconds float64 // on one thread
	Bytes   float64 // the most that it holds at once, on the job's threads
}

// Plus is the cost of both, if what the first holds is kept during the second.
func (c Cost) Plus(d Cost) Cost { return Cost{c.Seconds + d.Seconds, c.Bytes + d.Bytes} }

// Then is the cost of one after the other, if the first frees its memory.
func (c Cost) Then(d Cost) Cost { return Cost{c.Seconds + d.Seconds, max(c.Bytes, d.Bytes)} }

// Printing is the cost of writing so many numbers of about so many bits in decimal, one at a
// time, exactly or rounded to j.Digits.
func (j Job) Printing(count, bits float64) Cost {
	each := func(bits float64) float64 { // conversion splits a number in halves, by long products
		return 60e-9 + bits*min(0.25e-9*math.Sqrt(bits/64+16), 40e-9)
	}
	rounded := float64(j.Digits) * math.Log2(10)
	if j.Digits > 0 {
		return Cost{count * (1e-6 + bits*1e-9 + 2*each(rounded)), 4 * (bits + rounded)}
	}
	return Cost{count * each(bits), 4 * bits}
}

// Elapsed is the time that one thread's seconds take on the cores that the job can use.
func (j Job) Elapsed(seconds float64) float64 {
	return seconds / float64(min(j.Threads, runtime.NumCPU()))
}

// Serial is the cost of a stage that keeps only one thread busy: its seconds count for every core
// that the job can use, so that Elapsed gives them back undivided.
func (j Job) Serial(c Cost) Cost {
	c.Seconds /= j.Elapsed(1)
	return c
}
