// Package progress shows how far a long job has come and how long it has left.
package progress

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/quadl/quadl/internal/job"
)

const (
	quietStart     = time.Second // a job that ends sooner shows nothing
	redrawInterval = 200 * time.Millisecond
	firstPlainLine = 5 * time.Second
	plainInterval  = 30 * time.Second
	eraseLine      = "\r\x1b[K"
)

// Meter reports one job, a stage at a time. Its methods are safe for concurrent use.
type Meter struct {
	fraction atomic.Uint64 // the bits of a float64
	w        io.Writer
	width    func() int    // of the terminal; nil for plain lines
	delay    time.Duration // before a stage is first shown; 0 if the meter is silent

	mu      sync.Mutex
	label   string
	timer   *time.Timer // nil if the meter is silent or closed
	drawn   bool
	midLine bool // the terminal's last line is output, which the meter must not erase
	start   time.Time
	origin  sample // from which the speed is measured
	last    float64
}

type sample struct {
	at       time.Time
	fraction float64
}

// New starts a meter. On a terminal it redraws one line, from a second after the start. Elsewhere
// it writes a line now and then if plainLines is set, and otherwise nothing.
func New(w *os.File, label string, plainLines bool) *Meter {
	m := &Meter{w: w}
	if terminal := IsTerminal(w); terminal && os.Getenv("TERM") != "dumb" {
		m.delay, m.width = quietStart, func() int {
			if columns, _, err := term.GetSize(int(w.Fd())); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	} else if plainLines || terminal {
		m.delay = firstPlainLine
	}
	m.Restart(label)
	return m
}

// Silent reports whether the meter never shows anything.
func (m *Meter) Silent() bool { return m.delay == 0 }

// Restart begins a new stage, from 0 and with a clock of its own. It opens a closed meter again.
func (m *Meter) Restart(label string) {
	m.Above(func() {
		m.fraction.Store(0)
		m.label, m.start, m.last = label, time.Now(), 0
		m.origin = sample{at: m.start}
		if m.timer != nil {
			m.timer.Reset(m.delay)
		} else if !m.Silent() {
			m.timer = time.AfterFunc(m.delay, m.tick)
		}
	})
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Set records the part of the job that is done, from 0 to 1. It costs one atomic store. After a
// fall of over 0.1 the time left is estimated afresh.
func (m *Meter) Set(fraction float64) {
	if fraction >= 0 { // and not NaN
		m.fraction.Store(math.Float64bits(min(fraction, 1)))
	}
}

// Println writes a line of text without garbling the meter's own.
func (m *Meter) Println(line string) {
	m.Above(func() { fmt.Fprintln(m.w, line) })
}

// Above erases the meter while write puts whole lines on the same terminal.
func (m *Meter) Above(write func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.drawn {
		fmt.Fprint(m.w, eraseLine)
		m.drawn = false
	}
	write()
}

// Share returns a writer to f. If f is a terminal, the meter keeps clear of what is written there.
func (m *Meter) Share(f *os.File) io.Writer {
	if m.Silent() || !IsTerminal(f) {
		return f
	}
	return shared{m, f}
}

type shared struct {
	*Meter
	file io.Writer
}

func (s shared) Write(text []byte) (n int, err error) {
	s.Above(func() {
		if n, err = s.file.Write(text); n > 0 {
			s.midLine = text[n-1] != '\n'
		}
	})
	return n, err
}

// Close stops the meter and erases its line. It may be called more than once.
func (m *Meter) Close() {
	m.Above(func() {
		if m.timer != nil {
			m.timer.Stop()
			m.timer = nil
		}
	})
}

func (m *Meter) tick() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer == nil {
		return
	}
	if m.midLine {
		m.timer.Reset(redrawInterval)
		return
	}
	line := m.describe(time.Now())
	if m.width == nil {
		fmt.Fprintln(m.w, line)
		m.timer.Reset(plainInterval)
		return
	}
	// A line that wraps cannot be erased; its end says the most.
	shown := []rune(line)
	shown = shown[max(0, len(shown)-m.width()+1):]
	fmt.Fprint(m.w, eraseLine+string(shown))
	m.drawn = true
	m.timer.Reset(redrawInterval)
}

// describe extrapolates the mean speed of the present stage.
func (m *Meter) describe(now time.Time) string {
	fraction := math.Float64frombits(m.fraction.Load())
	if fraction < m.last-0.1 { // threads that report out of order cause smaller falls
		m.origin = sample{now, fraction}
	}
	m.last = fraction
	elapsed := job.Duration(now.Sub(m.start).Seconds())
	gained := fraction - m.origin.fraction
	if gained <= 0 || fraction == 1 {
		return fmt.Sprintf("%s: working, %s so far", m.label, elapsed)
	}
	left := now.Sub(m.origin.at).Seconds() * (1 - fraction) / gained
	return fmt.Sprintf("%s: %d%% in %s, about %s left", m.label, int(100*fraction), elapsed, job.Duration(max(left, 1)))
}
