package main

import (
	"fmt"
	"os"
	"sync"

	"github.com/quadl/quadl/internal/cli/progress"
)

// batchMeter shows the part of a file that is answered. A stream has no known end and may be idle,
// so there it shows the progress of the line whose answer is next. Off a terminal it is nil.
type batchMeter struct {
	size int64 // of the input; 0 for a stream

	mu     sync.Mutex
	meter  *progress.Meter // nil while there is nothing to show
	next   int             // the place whose answer is next
	closed bool
}

func newBatchMeter(size int64) *batchMeter {
	if !progress.IsTerminal(os.Stderr) {
		return nil
	}
	m := &batchMeter{size: size}
	if size > 0 {
		m.meter = progress.New(os.Stderr, "batch", false)
	}
	return m
}

// follow gives the function to which a task reports its progress.
func (m *batchMeter) follow(t task) func(float64) {
	if m == nil {
		return nil
	}
	return func(fraction float64) {
		m.mu.Lock()
		defer m.mu.Unlock()
		if t.index != m.next || m.closed {
			return
		}
		if m.size > 0 {
			fraction = (float64(t.from) + fraction*float64(t.to-t.from)) / float64(m.size)
		} else if m.meter == nil {
			m.meter = progress.New(os.Stderr, fmt.Sprintf("line %d", t.Line), false)
		}
		m.meter.Set(fraction)
	}
}

// advance records that the places before next, which end at offset, are written.
func (m *batchMeter) advance(next int, offset int64) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.next = next; m.size > 0 {
		m.meter.Set(float64(offset) / float64(m.size))
	} else if m.meter != nil {
		m.meter.Close()
		m.meter = nil
	}
}

// above erases the meter while write runs.
func (m *batchMeter) above(write func()) {
	if m != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
	}
	if m == nil || m.meter == nil {
		write()
		return
	}
	m.meter.Above(write)
}

func (m *batchMeter) close() {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.closed = true; m.meter != nil {
		m.meter.Close()
	}
}
