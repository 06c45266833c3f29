package linalg

import "sync"

// Meter passes on progress from any goroutine, one call at a time, and never lets it fall.
type Meter struct {
	report   func(fraction float64)
	mutex    sync.Mutex
	fraction float64
}

// NewMeter returns a meter at 0. The function may be nil.
func NewMeter(report func(fraction float64)) *Meter { return &Meter{report: report} }

// Set raises the fraction done.
func (m *Meter) Set(fraction float64) { m.advance(fraction, 0) }

// Add counts a further share as done.
func (m *Meter) Add(share float64) { m.advance(0, share) }

// Part returns the progress function of a stage that runs from one fraction to another.
func (m *Meter) Part(from, to float64) func(float64) {
	if m.report == nil {
		return nil
	}
	return func(fraction float64) { m.Set(to - (to-from)*(1-fraction)) }
}

func (m *Meter) advance(fraction, share float64) {
	if m.report == nil {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.fraction = min(1, max(m.fraction+share, fraction))
	m.report(m.fraction)
}
