package cusp

import (
	"cmp"
	"context"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/route"
)

// workerSinks is how many sinks a worker has: one is being filled, one flushed, and the others wait.
const workerSinks = 4

// inOrder cuts a span into parts of so many integers. The workers take turns to fill a sink with a part,
// and the calling goroutine flushes the sinks in order, up to the first error. No worker outlives the call.
func (l *listing) inOrder(j job.Job, workers int, span route.Span, grain uint64, fill func(j job.Job, worker int, part route.Span, to sink) error) error {
	count := route.CeilDiv(span.Width(), grain)
	workers = int(min(uint64(workers), count))
	for len(l.sinks) < workers {
		l.sinks = append(l.sinks, make([]sink, workerSinks))
	}
	ctx, cancel := context.WithCancel(j.Context)
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()

	each, filled := j.WithContext(ctx).WithThreads(j.Threads/workers).Quiet(), make([]chan error, workers)
	sinkOf := func(i uint64) *sink { return &l.sinks[i%uint64(workers)][i/uint64(workers)%workerSinks] }
	for worker := range filled {
		filled[worker] = make(chan error, workerSinks-2)
		running.Go(func() {
			var err error
			for i := uint64(worker); i < count && err == nil; i += uint64(workers) {
				to := sinkOf(i)
				if *to == nil {
					*to = l.newSink()
				}
				err = fill(each, worker, span.After(i*grain).Head(grain), *to)
				select {
				case filled[worker] <- err:
				case <-ctx.Done():
					return
				}
			}
		})
	}
	for i := range count {
		select {
		case failure := <-filled[i%uint64(workers)]:
			if err := cmp.Or(j.Deliver((*sinkOf(i)).Flush), failure, ctx.Err()); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
		j.Reach(float64(i+1) / float64(count))
	}
	return nil
}
