package table

import (
	"cmp"
	"context"
	"sync"
)

// laneBatches is the number of batches that one worker may have unflushed.
const laneBatches = 4

// A lane is the batches of one worker, made when first needed.
type lane struct {
	newBatch func() Batch
	batches  [laneBatches]Batch
}

func newLanes(threads int, newBatch func() Batch) []lane {
	lanes := make([]lane, threads)
	for i := range lanes {
		lanes[i].newBatch = newBatch
	}
	return lanes
}

func (l *lane) batch(turn int) Batch {
	if l.batches[turn%laneBatches] == nil {
		l.batches[turn%laneBatches] = l.newBatch()
	}
	return l.batches[turn%laneBatches]
}

// A parcel is what a worker hands over at once: rows, and then what interrupted them.
type parcel struct {
	batch   Batch
	refused *refusal
	last    bool // of its task
	err     error
}

type refusal struct {
	pair
	cause error
}

// An outlet takes the rows of one worker.
type outlet struct {
	worker int
	lane   *lane
	turn   int
	batch  Batch
	send   func(parcel) error // returns when the lane's next batch is free
}

func (o *outlet) pass(p parcel) error {
	p.batch = o.batch
	o.turn++
	o.batch = o.lane.batch(o.turn)
	return o.send(p)
}

func (o *outlet) add(row Row) error {
	if o.batch.Add(row) {
		return o.pass(parcel{})
	}
	return nil
}

// A task gives the i-th group of rows to an outlet.
type task func(ctx context.Context, i int, out *outlet) error

// inOrder runs the tasks on up to so many threads, and delivers their rows in order, up to the first
// error. It calls done after each task. No worker outlives it.
func (r *run) inOrder(ctx context.Context, threads, count int, do task, done func(i int)) error {
	threads = min(threads, count)
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	next := 0
	deliver := func(p parcel) error {
		if err := p.batch.Flush(); err != nil || p.err != nil {
			return cmp.Or(err, p.err)
		}
		if p.refused != nil {
			r.refused.add(*p.refused)
		}
		if p.last {
			done(next)
			next++
		}
		return ctx.Err()
	}
	work := func(worker int, send func(parcel) error) (err error) {
		out := &outlet{worker: worker, lane: &r.lanes[worker], batch: r.lanes[worker].batch(0)}
		out.send = func(p parcel) error {
			if err == nil { // nothing follows a failure
				err = send(p)
			}
			return err
		}
		for i := worker; i < count && err == nil; i += threads {
			failure := do(ctx, i, out)
			err = cmp.Or(out.pass(parcel{last: true, err: failure}), failure)
		}
		return err
	}
	if threads == 1 {
		return work(0, deliver)
	}

	// Of a lane's batches, one is being filled, one is being flushed and the others are queued.
	queues := make([]chan parcel, threads)
	for worker := range queues {
		queues[worker] = make(chan parcel, laneBatches-2)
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
