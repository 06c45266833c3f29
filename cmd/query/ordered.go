package main

import (
	"context"
	"os"
	"sync"
	"time"

	"github.com/quadl/quadl/internal/fault"
)

const (
	maxAhead     = 1024     // lines read but not yet written
	maxHeldBytes = 32 << 20 // of answers that wait for an earlier one
	flushBytes   = 64 << 10
	flushDelay   = 5 * time.Millisecond // the longest that an answer waits for later ones
)

// An answer is what one entry of a batch prints.
type answer struct {
	record  []byte // for standard output
	notes   []byte // for standard error
	refused bool
	fatal   error // ends the batch
	end     int64 // the entry's end in the input
	ready   bool
}

// orderedOutput writes answers in the order of their places, whatever order they come in. The
// worker that completes the next place does the writing, so no goroutine is woken for a line.
type orderedOutput struct {
	meter *batchMeter
	done  chan struct{}

	mu       sync.Mutex
	advanced sync.Cond
	held     [maxAhead]answer // by place modulo maxAhead
	heldSize int
	next     int // the first place not written
	reserved int
	buffer   []byte
	timer    *time.Timer // non-nil while a flush is due
	ended    bool        // whether all places are reserved
	finished bool
	refused  int
	err      error
}

func newOrderedOutput(header []byte, meter *batchMeter) *orderedOutput {
	o := &orderedOutput{meter: meter, done: make(chan struct{}), buffer: header}
	o.advanced.L = &o.mu
	o.flush()
	return o
}

// reserve gives the next place. If there is no room it waits until half of it is free.
func (o *orderedOutput) reserve() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.reserved-o.next == maxAhead {
		for o.reserved-o.next > maxAhead/2 {
			o.advanced.Wait()
		}
	}
	o.reserved++
	return o.reserved - 1
}

func (o *orderedOutput) endInput() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.ended = true
	o.settle()
}

// put fills a place, and waits while too much is held.
func (o *orderedOutput) put(place int, a answer) {
	o.mu.Lock()
	defer o.mu.Unlock()
	a.ready = true
	o.held[place%maxAhead] = a
	o.heldSize += len(a.record)
	crowded := o.heldSize > maxHeldBytes
	for slot := &o.held[o.next%maxAhead]; slot.ready && !o.finished; slot = &o.held[o.next%maxAhead] {
		o.write(*slot)
		*slot = answer{}
	}
	o.settle()
	if crowded || o.reserved-o.next <= maxAhead/2 {
		o.advanced.Broadcast()
	}
	for o.heldSize > maxHeldBytes && place > o.next {
		o.advanced.Wait()
	}
}

func (o *orderedOutput) write(a answer) {
	o.next++
	o.heldSize -= len(a.record)
	o.meter.advance(o.next, a.end)
	if len(a.notes) > 0 {
		o.flush() // both streams may go to one place
		o.meter.above(func() { os.Stderr.Write(a.notes) })
	}
	o.buffer = append(o.buffer, a.record...)
	if a.refused {
		o.refused++
	}
	if a.fatal != nil {
		o.flush()
		o.finish(a.fatal)
	}
}

// settle flushes now if nothing more is under way, and soon in any case.
func (o *orderedOutput) settle() {
	idle := o.next == o.reserved
	if idle || len(o.buffer) >= flushBytes {
		o.flush()
	} else if len(o.buffer) > 0 && o.timer == nil {
		o.timer = time.AfterFunc(flushDelay, func() {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.timer = nil
			o.flush()
		})
	}
	if idle && o.ended {
		o.finish(nil)
	}
}

func (o *orderedOutput) flush() {
	if len(o.buffer) == 0 || o.finished {
		return
	}
	var err error
	o.meter.above(func() { err = writeOutput(o.buffer) })
	if o.buffer = o.buffer[:0]; err != nil {
		o.finish(err)
	}
}

func (o *orderedOutput) finish(err error) {
	if !o.finished {
		o.finished, o.err = true, err
		close(o.done)
	}
}

// wait returns when all is written or the batch has failed. It does not wait for the reader, which
// may be blocked on an open pipe.
func (o *orderedOutput) wait(ctx context.Context) error {
	defer o.meter.close()
	select {
	case <-o.done:
	case <-ctx.Done():
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush()
	o.finish(ctx.Err())
	switch {
	case o.err != nil || o.refused == 0:
		return o.err
	case o.refused == 1:
		return fault.Input("1 line was not answered")
	}
	return fault.Input("%d lines were not answered", o.refused)
}
