package table

import (
	"cmp"
	"context"
	"math/big"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/route"
)

// workerBatches is the number of batches that one worker may have unflushed.
const workerBatches = 4

// A worker is what one goroutine keeps from task to task.
type worker struct {
	newBatch func() Batch
	batches  [workerBatches]Batch // made when first needed
	sieve    route.Sieve
	value    big.Rat
	_        [64]byte // keeps the workers in different cache lines
}

func (w *worker) batch(turn int) Batch {
	if w.batches[turn%workerBatches] == nil {
		w.batches[turn%workerBatches] = w.newBatch()
	}
	return w.batches[turn%workerBatches]
}

// A parcel is what a worker hands over at once: rows, and then what interrupted them.
type parcel struct {
	batch   Batch
	refused *refusal
	last    bool // of its task
	err     error
}

// An outlet takes the rows of one worker.
type outlet struct {
	*worker
	turn int
	open Batch
	send func(parcel) error // returns when the worker's next batch is free
}

func (o *outlet) pass(p parcel) error {
	p.batch = o.open
	o.turn++
	o.open = o.batch(o.turn)
	return o.send(p)
}

func (o *outlet) add(row Row) error {
	if o.open.Add(row) {
		return o.pass(parcel{})
	}
	return nil
}

// A task gives the i-th group of rows to an outlet.
type task func(j job.Job, i int, out *outlet) error

// delivering marks a task that spends its time on Batch.Add. That is the caller's code, which may block.
func delivering(do task) task {
	return func(j job.Job, i int, out *outlet) error {
		return j.Deliver(func() error { return do(j, i, out) })
	}
}

// inOrder runs the tasks on the job's threads, and delivers their rows in order, up to the first
// error. If there are fewer tasks than threads, each task gets several. No worker outlives
// the call.
func (r *run) inOrder(j job.Job, count int, do task) error {
	threads := min(j.Threads, count)
	ctx, cancel := context.WithCancel(j.Context)
	each := j.WithContext(ctx).WithThreads(j.Threads / max(threads, 1)).WithExplain(nil)
	if count > 1 {
		each = each.Quiet()
	}
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	next := 0
	deliver := func(p parcel) error {
		if err := j.Deliver(p.batch.Flush); err != nil || p.err != nil {
			return cmp.Or(err, p.err)
		}
		if p.refused != nil {
			_ = j.Deliver(func() error {
				r.leaveOut(*p.refused)
				return nil
			})
		}
		if p.last {
			next++
			j.Reach(float64(next) / float64(count))
		}
		return ctx.Err()
	}
	work := func(worker int, send func(parcel) error) (err error) {
		out := &outlet{worker: &r.workers[worker], open: r.workers[worker].batch(0)}
		out.send = func(p parcel) error {
			if err == nil { // nothing follows a failure
				err = send(p)
			}
			return err
		}
		for i := worker; i < count && err == nil; i += threads {
			failure := do(each, i, out)
			err = cmp.Or(out.pass(parcel{last: true, err: failure}), failure)
		}
		return err
	}
	if threads == 1 {
		return work(0, deliver)
	}

	// Of a worker's batches, one is being filled, one is being flushed and the others are queued.
	queues := make([]chan parcel, threads)
	for worker := range queues {
		queues[worker] = make(chan parcel, workerBatches-2)
		workers.Go(func() {
			_ = work(worker, func(p parcel) error { // its error is in a parcel, or is the context's
				select {
				case queues[worker] <- p:
					return ctx.Err()
				case <-ctx.Done():
					return ctx.Err()
				}
			})
		})
	}
	for next < count {
		select {
		case p := <-queues[next%threads]:
			if err := deliver(p); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
