package job

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Threads is the number of workers for a request of n: all usable cores if n is not positive, and
// at most four to a core, since more would only take memory.
func Threads(n int) int {
	if n > 0 {
		return min(n, 4*runtime.NumCPU())
	}
	return runtime.GOMAXPROCS(0)
}

// For runs task(worker, i) for 0 ≤ i < count, handing out i in order to workers numbered below
// Threads(threads). It stops at the first error or cancellation. The caller is worker 0.
func For(ctx context.Context, threads, count int, task func(worker, i int) error) error {
	if threads == 1 || count <= 1 { // a batch comes here several times for each value, so nothing is allocated
		return inTurn(ctx, count, task)
	}
	var next atomic.Int64
	work := func(worker int) error {
		for i := next.Add(1) - 1; i < int64(count); i = next.Add(1) - 1 {
			err := ctx.Err()
			if err == nil {
				err = task(worker, int(i))
			}
			if err != nil {
				next.Store(int64(count))
				return err
			}
		}
		return nil
	}
	var others errgroup.Group
	for worker := 1; worker < min(Threads(threads), count); worker++ {
		others.Go(func() error { return work(worker) })
	}
	err := work(0)
	if othersErr := others.Wait(); err == nil {
		err = othersErr
	}
	return err
}

// inTurn is For on the caller's thread alone.
func inTurn(ctx context.Context, count int, task func(worker, i int) error) (err error) {
	for i := 0; i < count && err == nil; i++ {
		err = ctx.Err()
		if err == nil {
			err = task(0, i)
		}
	}
	return err
}
