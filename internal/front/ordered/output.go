package ordered

import (
	"context"
	"io"
	"sync"
	"time"
)

const (
	// LongBytes is the most text that a place keeps before it waits for its turn.
	LongBytes = 1 << 20

	maxAhead     = 1024     // tasks begun but not yet written
	maxHeldBytes = 32 << 20 // of finished places that wait for an earlier one
	flushBytes   = 64 << 10
	flushDelay   = 5 * time.Millisecond // the longest that a line waits for later ones
)

// An output writes places in order, whatever order they are finished in. The worker that finishes the
// next place does the writing, so no goroutine is woken for a line.
type output struct {
	w    io.Writer
	done chan struct{} // closed when the output has finished

	mu        sync.Mutex
	advanced  sync.Cond
	held      [maxAhead]*Place // finished and not written, by index modulo maxAhead
	heldBytes int
	next      int // the index of the first place not written
	reserved  int // the number of places given out
	waiting   int // long places that wait for their turn
	buffer    []byte
	timer     *time.Timer // not nil while a flush is due
	ended     bool        // every task has its place
	finished  bool        // nothing more will be written
	err       error
}

func newOutput(w io.Writer) *output {
	o := &output{w: w, done: make(chan struct{})}
	o.advanced.L = &o.mu
	return o
}

// reserve gives the index of a new place, unless the output has finished. If too many places are
// unwritten, it waits until half of them are written.
func (o *output) reserve() (index int, open bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.reserved-o.next == maxAhead {
		for o.reserved-o.next > maxAhead/2 && !o.finished {
			o.advanced.Wait()
		}
	}
	o.reserved++
	return o.reserved - 1, !o.finished
}

func (o *output) endInput() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.ended = true
	o.settle()
}

// put takes a finished place, writes all that is now in turn, and waits while too much is held.
func (o *output) put(p *Place) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.held[p.index%maxAhead] = p
	o.heldBytes += len(p.text)
	crowded := o.heldBytes > maxHeldBytes
	for o.held[o.next%maxAhead] != nil && !o.finished {
		next := o.held[o.next%maxAhead]
		o.held[o.next%maxAhead] = nil
		o.heldBytes -= len(next.text)
		o.next++
		o.emit(next)
		if next.Written != nil {
			next.Written()
		}
	}
	o.settle()
	if crowded || o.waiting > 0 || o.reserved-o.next <= maxAhead/2 {
		o.advanced.Broadcast()
	}
	for o.heldBytes > maxHeldBytes && p.index > o.next && !o.finished {
		o.advanced.Wait()
	}
}

// emit takes what the next place has so far.
func (o *output) emit(p *Place) {
	for _, event := range p.events {
		o.flush() // a message must follow the rows before it, as both may go to one terminal
		if o.finished {
			break
		}
		if err := event(); err != nil {
			o.finish(err)
		}
	}
	o.buffer = append(o.buffer, p.text...)
	p.events, p.text = nil, p.text[:0]
}

// settle flushes now if nothing more is under way, and soon in any case.
func (o *output) settle() {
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

func (o *output) flush() {
	if len(o.buffer) > 0 && !o.finished {
		if _, err := o.w.Write(o.buffer); err != nil {
			o.finish(err)
		}
	}
	o.buffer = o.buffer[:0]
}

func (o *output) finish(err error) {
	if !o.finished {
		o.finished, o.err = true, err
		close(o.done)
		o.advanced.Broadcast()
	}
}

// wait returns when the output has finished or ctx is cancelled.
func (o *output) wait(ctx context.Context) error {
	select {
	case <-o.done:
	case <-ctx.Done():
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush()
	o.finish(ctx.Err())
	return o.err
}
