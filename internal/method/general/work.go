package general

import (
	"context"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// work is what the stages of one computation share: threads, progress and the table of χ.
type work struct {
	Job
	ctx context.Context

	table    *dirichlet.Classes
	tableEnd uint64

	mutex          sync.Mutex
	expected, done float64 // estimated seconds
}

func newWork(ctx context.Context, q Job) *work {
	q.Threads = job.Threads(q.Threads)
	return &work{Job: q, ctx: ctx}
}

// classes gives χ(n) for every n, and quickly for n ≤ last.
func (w *work) classes(last uint64) (*dirichlet.Classes, error) {
	if last >= w.tableEnd {
		table, err := w.Chi.Classes(w.ctx, last+1)
		if err != nil {
			return nil, err
		}
		w.table, w.tableEnd = table, last+1
	}
	return w.table, nil
}

// each runs the tasks 0, …, count−1 on workers numbered below w.Threads, and counts their
// estimated seconds as progress. A task returns early, with any result, once w.ctx is done.
func (w *work) each(count uint64, seconds float64, task func(worker int, index uint64)) error {
	return job.For(w.ctx, w.Threads, int(count), func(worker, index int) error {
		task(worker, uint64(index))
		w.advance(seconds / float64(count))
		return w.ctx.Err()
	})
}

func (w *work) advance(seconds float64) {
	if w.Progress == nil || w.ctx.Err() != nil {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.done += seconds
	w.Progress(min(1, w.done/w.expected))
}

func ceilDiv(a, b uint64) uint64 { return (a + b - 1) / b }
