package job

import (
	"math"
	"runtime"

	"github.com/quadl/quadl/internal/fault"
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

const (
	maxSeconds = 3600
	// The collector lets the heap grow to twice what is held, from a floor; the program and SQLite
	// come on top.
	heapGrowth, baseBytes = 2, 96 << 20
	// A job this small fits wherever the program starts, and need not wait to read the limits.
	uncheckedBytes = 8 << 20
)

// Refusal is why a job of this cost may not run, or nil: it would take over an hour and is not
// forced, or it would not fit in memory.
func (j Job) Refusal(c Cost) error {
	if elapsed := j.Elapsed(c.Seconds); !j.Force && !j.admitted && elapsed > maxSeconds {
		return fault.TooLong("this job would take about %s: give Options.Force to run it anyway", Duration(elapsed))
	}
	if !c.Fits() {
		return fault.Input("this job would need about %s of memory, and %s is allowed: ask for less, or raise the limit",
			Size(c.peak()), Size(float64(Memory())))
	}
	return nil
}

// Fits reports whether the memory allowed is enough.
func (c Cost) Fits() bool { return c.Bytes <= uncheckedBytes || c.peak() <= float64(Memory()) }

// Better reports whether a is to be preferred to b: it alone fits in memory, or else it is faster.
func Better(a, b Cost) bool {
	if fits := a.Fits(); fits != b.Fits() {
		return fits
	}
	return a.Seconds < b.Seconds
}

// peak is the memory of the whole process.
func (c Cost) peak() float64 { return heapGrowth*c.Bytes + baseBytes }

// Admit explains the cost of all that a request will do, printing included, and gives its Refusal.
// The stages of a job that is admitted are not asked again.
func (j *Job) Admit(c Cost) error {
	if j.admitted {
		return nil
	}
	if estimate, ok := j.Value(estimateKey{}).(*Cost); ok {
		*estimate = c
		return errEstimated
	}
	if j.Explains() {
		j.Explain("estimate: %s and %s in all", Duration(j.Elapsed(c.Seconds)), Size(c.peak()))
	}
	err := j.Refusal(c)
	j.admitted = err == nil
	return err
}
