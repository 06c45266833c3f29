package linalg

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Each runs task(0), …, task(count−1) on at most threads goroutines (0 for all cores), and stops
// at the first error.
func Each(ctx context.Context, threads, count int, task func(ctx context.Context, i int) error) error {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	if threads == 1 || count == 1 {
		for i := range count {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := task(ctx, i); err != nil {
				return err
			}
		}
		return nil
	}
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(threads)
	for i := range count {
		group.Go(func() error {
			if err := inner.Err(); err != nil {
				return err
			}
			return task(inner, i)
		})
	}
	return group.Wait()
}

// Meter passes on progress from any goroutine, one call at a time, and never lets it fall.
type Meter struct {
	report   func(fraction float64)
	mutex    sync.Mutex
	fraction float64
}

// NewMeter returns a meter at 0. The function may be nil.
func NewMeter(report func(fraction float64)) *Meter { return &Meter{report: report} }

// Set raises the fraction done.
func (m *Meter) Set(fraction float64) { m.advance(fraction, 0) }

// Add counts a further share as done.
func (m *Meter) Add(share float64) { m.advance(0, share) }

// Part returns the progress function of a stage that runs from one fraction to another.
func (m *Meter) Part(from, to float64) func(float64) {
	if m.report == nil {
		return nil
	}
	return func(fraction float64) { m.Set(to - (to-from)*(1-fraction)) }
}

func (m *Meter) advance(fraction, share float64) {
	if m.report == nil {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.fraction = min(1, max(m.fraction+share, fraction))
	m.report(m.fraction)
}
