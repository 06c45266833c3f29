package job

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/quadl/quadl/internal/fault"
)

const (
	// The collector lets the heap grow to twice what is held, from a floor; the program and SQLite
	// come on top.
	heapGrowth, baseBytes = 2, 96 << 20
	// A job this small fits wherever the program starts, and need not wait to read the limits.
	uncheckedBytes = 8 << 20
)

// Capacity is the most Cost.Bytes that the jobs of this process may hold together.
func Capacity() float64 { return (float64(Memory()) - baseBytes) / heapGrowth }

// Fits reports whether the memory allowed is enough, if no other job holds any.
func (c Cost) Fits() bool { return c.Bytes <= uncheckedBytes || c.Bytes <= Capacity() }

// slight reports whether a job need not be entered in the budget that jobs share, as baseBytes covers
// many such jobs. Estimates of memory are rounded up, but a quick job has no time to fill much.
func (c Cost) slight() bool {
	return c.Bytes <= 1<<20 || c.Bytes <= uncheckedBytes && c.Seconds <= slightSeconds
}

// peak is the memory of the whole process.
func (c Cost) peak() float64 { return heapGrowth*c.Bytes + baseBytes }

// Better reports whether a is to be preferred to b: it alone fits in memory, or else it is faster.
// Fits is asked only if the faster one is also the larger, as it may have to read the limits.
func Better(a, b Cost) bool {
	if a.Seconds < b.Seconds {
		return a.Bytes <= b.Bytes || a.Fits() || !b.Fits()
	}
	return a.Bytes < b.Bytes && !b.Fits() && a.Fits()
}

// Refusal is why a job of this cost may not run, or nil: it would take over an hour and is not
// forced, or it would not fit in memory. Other jobs make no difference to it.
func (j Job) Refusal(c Cost) error {
	if elapsed := j.Elapsed(c.Seconds); !j.Force && !j.admitted && elapsed > maxSeconds {
		return fault.TooLong("this job would take about %s: give Options.Force to run it anyway", Duration(elapsed))
	}
	if !c.Fits() {
		return ForMemory(fault.Input("this job would need about %s of memory, and %s is allowed: ask for less, or raise the limit",
			Size(c.peak()), Size(float64(Memory()))))
	}
	return nil
}

// Admit explains the cost of all that a request will do, printing included, and gives its Refusal.
// Under Share, it then waits until other jobs leave the memory free. The stages of a job that is
// admitted are not asked again.
func (j *Job) Admit(c Cost) error {
	_, err := j.AdmitShrinking(c, func() float64 { return c.Bytes })
	return err
}

// AdmitShrinking is Admit for a job that can do with less memory, down to the bytes that least gives.
// It returns the bytes that the job may hold: fewer than c.Bytes only while other jobs hold memory.
func (j *Job) AdmitShrinking(c Cost, least func() float64) (bytes float64, err error) {
	if j.admitted {
		return c.Bytes, nil
	}
	if isCheaper, ok := j.Value(rivalKey{}).(func(Cost) bool); ok && isCheaper(c) {
		return 0, ErrOutbid
	}
	if estimate, ok := j.Value(estimateKey{}).(*atomic.Pointer[Cost]); ok {
		estimate.Store(new(c))
		if !c.Fits() {
			return 0, ForMemory(errEstimated)
		}
		return 0, errEstimated
	}
	if j.Explains() {
		j.Explain("estimate: %s and %s in all", Duration(j.Elapsed(c.Seconds)), Size(c.peak()))
	}
	if err := j.Refusal(c); err != nil {
		return 0, err
	}
	bytes = c.Bytes
	if j.lease != nil && !c.slight() {
		bytes, err = j.lease.take(j.Context, bytes, least)
	}
	j.admitted = err == nil
	return bytes, err
}

type rivalKey struct{}

// ErrOutbid ends a request whose rival is cheaper.
var ErrOutbid = errors.New("another route is cheaper")

// WithRival is the context of a request whose result can be had in another way too. Admit shows the
// request's cost to isCheaper, and fails with ErrOutbid if that reports true. No long work is done by then.
func WithRival(ctx context.Context, isCheaper func(than Cost) bool) context.Context {
	return context.WithValue(ctx, rivalKey{}, isCheaper)
}

type estimateKey struct{}

var errEstimated = errors.New("the job was only estimated")

// Estimate is the cost that a request would give to Admit, on as many threads as Share would leave it.
// The request is called with a context on which Admit fails, so it does no long work. The cost is 0 if
// it ends without asking.
func Estimate(ctx context.Context, request func(context.Context) error) Cost {
	var cost atomic.Pointer[Cost] // the rows of a request may ask from several goroutines
	cost.Store(new(Cost))
	_ = request(context.WithValue(ctx, estimateKey{}, &cost)) // the real call will give any other error
	return *cost.Load()
}
