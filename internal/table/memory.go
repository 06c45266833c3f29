package table

import (
	"errors"
	"fmt"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/sums"
)

const (
	// minMemory is the least budget. The program itself takes more.
	minMemory = 1e6
	// A table shrinks no further than this for other jobs. Below it, the time rises steeply.
	minShrunkMemory = 4e6
	// Unless Range.Memory says otherwise, a table leaves this much of job.Capacity to other jobs, or two
	// thirds if that is less. A paused table cannot give memory back, so the first must not take it all.
	spareMemory = 96e6
)

// budget is the bytes for working arrays, if no other job needs them. Admit allows a job under half of
// job.Memory, since the collector lets the heap double, and the program and the output need some of that.
func (r Range) budget() float64 {
	allowed := float64(job.Memory())
	wanted := float64(r.Memory)
	if r.Memory == 0 {
		wanted = min(0.4*allowed, max(job.Capacity()-spareMemory, job.Capacity()/3))
	}
	return max(min(wanted, 0.47*allowed-80e6), minMemory)
}

// A layout is a table as it goes within one budget.
type layout struct {
	limits sums.Limits
	stages []stage
	cost   job.Cost // without the output
}

func (r *run) layoutWithin(whole part, limits sums.Limits) layout {
	trial := *r
	trial.limits = limits
	stages, cost := trial.schedule(whole)
	return layout{limits, stages, cost}
}

// admit judges the table by its cost within the full budget, so that other jobs cannot make it too long.
// If they leave less memory than that, the table is laid out again within what it is granted.
func (r *run) admit(whole part) ([]stage, error) {
	chosen, output := r.layoutWithin(whole, r.limits), r.outputCost(whole)
	wanted, least := chosen.cost.Plus(output), min(r.limits.Bytes, minShrunkMemory)
	granted, err := r.AdmitShrinking(wanted, func() float64 {
		return r.layoutWithin(whole, sums.Within(least)).cost.Bytes + output.Bytes
	})
	if errors.Is(err, fault.ErrTooLong) {
		return nil, fmt.Errorf("%w, or split it with Range.Shards", err)
	} else if err != nil {
		return nil, err
	}
	if granted < wanted.Bytes {
		r.Explain("memory: other jobs leave this table %s of the %s that it would take", job.Size(granted), job.Size(wanted.Bytes))
		r.full, r.fullBytes = chosen, wanted.Bytes
		for room := granted - output.Bytes; ; room /= 2 {
			chosen = r.layoutWithin(whole, sums.Within(max(room, least)))
			if room <= least || chosen.cost.Bytes+output.Bytes <= granted {
				break
			}
		}
	}
	r.adopt(chosen)
	return chosen.stages, nil
}

func (r *run) adopt(l layout) {
	r.limits, r.arena.Expected = l.limits, int(min(l.cost.Bytes, l.limits.Bytes)/8)
}

// regains reports whether a table that had to shrink has just got its full budget back.
func (r *run) regains() bool {
	if r.fullBytes == 0 || !r.Regain(r.fullBytes) {
		return false
	}
	r.adopt(r.full)
	r.fullBytes = 0
	return true
}
