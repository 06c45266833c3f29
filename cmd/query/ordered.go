package main

import (
	"context"
	"io"
	"os"
	"sync"
	"time"

	"github.com/quadl/quadl/internal/front/progress"
)

const (
	maxAhead     = 1024     // tasks begun but not yet written
	maxHeldBytes = 32 << 20 // of answers that wait for an earlier one
	longBytes    = 1 << 20  // an answer this long waits for its turn, and is then written as it comes
	flushBytes   = 64 << 10
	flushDelay   = 5 * time.Millisecond // the longest that an answer waits for later ones
)

// An answer is what one task prints.
type answer struct {
	record  []byte // for standard output
	notes   []byte // for standard error
	refused bool
	fatal   error   // ends the output
	done    float64 // the part of the whole that is done with it
	ready   bool
}

// A place is where a worker writes the answer to one task.
type place struct {
	output *orderedOutput
	index  int
	answer
}

func (p *place) Write(text []byte) (int, error) {
	if p.record = append(p.record, text...); len(p.record) < longBytes {
		return len(text), nil
	}
	o := p.output
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.waiting++; o.next < p.index && !o.finished; {
		o.advanced.Wait()
	}
	o.waiting--
	o.emit(&p.answer)
	o.flush()
	return len(text), o.err
}

// note adds a line for standard error, which is shown at once if this place is the next.
func (p *place) note(line string) {
	o := p.output
	o.mu.Lock()
	defer o.mu.Unlock()
	if p.notes = append(append(p.notes, line...), '\n'); o.next == p.index {
		o.emit(&p.answer)
	}
}

func (p *place) close() { p.output.put(p.index, p.answer) }

// orderedOutput writes answers in the order of their places, whatever order they come in. The
// worker that completes the next place does the writing, so no goroutine is woken for a line.
type orderedOutput struct {
	w        io.Writer
	meter    *progress.Meter
	measured bool // whether the meter shows the whole; a stream has no known end, and may be idle
	done     chan struct{}

	mu       sync.Mutex
	advanced sync.Cond
	held     [maxAhead]answer // by place modulo maxAhead
	heldSize int
	next     int // the first place not written
	reserved int
	waiting  int  // long answers, for their turn
	followed bool // whether the meter shows the next place
	buffer   []byte
	timer    *time.Timer // non-nil while a flush is due
	ended    bool        // whether all places are reserved
	finished bool
	refused  int
	err      error
}

func newOrderedOutput(w io.Writer, header []byte, meter *progress.Meter, measured bool) *orderedOutput {
	o := &orderedOutput{w: w, meter: meter, measured: measured, done: make(chan struct{}), buffer: header}
	if !measured {
		meter.Close()
	}
	o.advanced.L = &o.mu
	o.flush()
	return o
}

// follower gives the function that shows the progress of a task, while its answer is next.
func (o *orderedOutput) follower(t task, name string) func(float64) {
	place, from, to := t.index, t.from, t.to
	return func(fraction float64) {
		o.mu.Lock()
		defer o.mu.Unlock()
		switch {
		case place != o.next || o.finished:
			return
		case o.measured:
			fraction = from + fraction*(to-from)
		case !o.followed:
			o.followed = true
			o.meter.Restart(name)
		}
		o.meter.Set(fraction)
	}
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
	if crowded || o.waiting > 0 || o.reserved-o.next <= maxAhead/2 {
		o.advanced.Broadcast()
	}
	for o.heldSize > maxHeldBytes && place > o.next {
		o.advanced.Wait()
	}
}

func (o *orderedOutput) write(a answer) {
	o.next++
	o.heldSize -= len(a.record)
	if o.meter.Set(a.done); o.followed {
		o.followed = false
		o.meter.Close()
	}
	o.emit(&a)
	if a.refused {
		o.refused++
	}
	if a.fatal != nil {
		o.flush()
		o.finish(a.fatal)
	}
}

// emit takes what the next place has so far.
func (o *orderedOutput) emit(a *answer) {
	if len(a.notes) > 0 && !o.finished {
		o.flush() // both streams may go to one place
		o.meter.Above(func() { os.Stderr.Write(a.notes) })
	}
	o.buffer = append(o.buffer, a.record...)
	a.notes, a.record = a.notes[:0], a.record[:0]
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
	_, err := o.w.Write(o.buffer)
	if o.buffer = o.buffer[:0]; err != nil {
		o.finish(err)
	}
}

func (o *orderedOutput) finish(err error) {
	if !o.finished {
		o.finished, o.err = true, err
		close(o.done)
		o.advanced.Broadcast()
	}
}

// wait returns when all is written or the output has failed, with the number of tasks refused. It
// does not wait for the input, which may be blocked on an open pipe.
func (o *orderedOutput) wait(ctx context.Context) (refused int, err error) {
	select {
	case <-o.done:
	case <-ctx.Done():
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush()
	o.finish(ctx.Err())
	return o.refused, o.err
}
