package job

import "sync"

// A meter is the fraction done of a job, or of one of its parts. A part adds each gain, times its
// share, to the meter above it. So parts may run in turn or at once, and no fraction ever falls.
type meter struct {
	*listener
	parent      *meter // nil for the whole job
	share, done float64
}

type listener struct {
	sync.Mutex
	report func(fraction float64)
}

// WithProgress is the job, starting at 0, that reports a rising fraction, one call at a time but
// from any goroutine. The function may be nil.
func (j Job) WithProgress(report func(fraction float64)) Job {
	j.meter = nil
	if report != nil {
		j.meter = &meter{listener: &listener{report: report}}
	}
	return j
}

// Watched reports whether anyone follows the progress, so that shares are worth working out.
func (j Job) Watched() bool { return j.meter != nil }

// Part is a stage that counts from 0 to 1 by itself, and makes up the given share of this job.
func (j Job) Part(share float64) Job {
	if j.meter != nil {
		j.meter = &meter{listener: j.meter.listener, parent: j.meter, share: share}
	}
	return j
}

// Reach records that at least this fraction of the job is done.
func (j Job) Reach(fraction float64) { j.meter.raise(fraction, 0) }

// Advance records that a further share of the job is done.
func (j Job) Advance(share float64) { j.meter.raise(0, share) }

func (m *meter) raise(fraction, share float64) {
	if m == nil {
		return
	}
	m.Lock()
	defer m.Unlock()
	for next := min(max(fraction, m.done+share), 1); next > m.done; { // a NaN is passed over
		gain := (next - m.done) * m.share
		m.done = next
		if m.parent == nil {
			m.report(next)
			return
		}
		m = m.parent
		next = min(m.done+gain, 1)
	}
}
