// Package ordered does many tasks at once, and writes what they print in the order of the tasks, each
// as soon as those before it are written. It holds a bounded amount, however many the tasks are.
// Ranges, batches and the op many all run on it.
package ordered

import (
	"context"
	"io"
	"iter"
)

// Run calls work for each task, on so many goroutines, and writes the tasks' places to w in order.
// It returns when all is written, or with the first error of a place, of w or of ctx. It does not then
// wait for tasks, whose source may be blocked on an open pipe; the context that work gets is cancelled.
func Run[T any](ctx context.Context, workers int, tasks iter.Seq[T], w io.Writer, work func(context.Context, T, *Place)) error {
	type numbered struct {
		task  T
		index int
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	queue, out := make(chan numbered, maxAhead), newOutput(w)
	go func() {
		defer close(queue)
		for task := range tasks {
			index, open := out.reserve()
			if !open {
				return
			}
			queue <- numbered{task, index}
		}
		out.endInput()
	}()
	for range workers {
		go func() {
			for next := range queue {
				if ctx.Err() != nil {
					return
				}
				place := &Place{output: out, index: next.index, Queued: len(queue)}
				work(ctx, next.task, place)
				out.put(place)
			}
		}()
	}
	return out.wait(ctx)
}

// A Place is where one task writes.
type Place struct {
	Queued int // the tasks that were waiting for a worker when this one began
	// Written, if not nil, is called when the place has been written.
	Written func()

	output *output
	index  int
	text   []byte
	events []func() error // to run before the text is written
}

// Write adds to what the task prints. A long text waits for its turn, and is then written as it comes.
func (p *Place) Write(text []byte) (int, error) {
	p.text = append(p.text, text...)
	if len(p.text) < LongBytes {
		return len(text), nil
	}
	o := p.output
	o.mu.Lock()
	defer o.mu.Unlock()
	o.waiting++
	for o.next < p.index && !o.finished {
		o.advanced.Wait()
	}
	o.waiting--
	o.emit(p)
	o.flush()
	return len(text), o.err
}

// InTurn runs an event, such as printing a message, when all earlier places are written: at once if
// they are. No two events run at the same time. An error from the event ends the output there.
func (p *Place) InTurn(event func() error) {
	o := p.output
	o.mu.Lock()
	defer o.mu.Unlock()
	p.events = append(p.events, event)
	if o.next == p.index {
		o.emit(p)
	}
}

// IfNext calls do if the output is waiting for this place. It runs at the same time as no event.
func (p *Place) IfNext(do func()) {
	o := p.output
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.next == p.index && !o.finished {
		do()
	}
}
