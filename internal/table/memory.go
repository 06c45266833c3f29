package table

import (
	"errors"
	"fmt"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/sums"
)

// minMemory is the least budget. The program itself takes more.
const minMemory = 1e6

// budget is the bytes for working arrays, if no other job needs them. Admit allows a job under half of
// job.Memory, since the collector lets the heap double, and the program and the output need some of that.
func (r Range) budget() float64 {
	allowed := float64(job.Memory())
	most := max(0.47*allowed-80e6, minMemory)
	if r.Memory == 0 {
		return min(0.4*allowed, most)
	}
	return min(float64(r.Memory), most)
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
	wanted := chosen.cost.Plus(output)
	granted, err := r.AdmitShrinking(wanted, func() float64 {
		return r.layoutWithin(whole, sums.Within(minMemory)).cost.Bytes + output.Bytes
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
			chosen = r.layoutWithin(whole, sums.Within(max(room, minMemory)))
			if room <= minMemory || chosen.cost.Bytes+output.Bytes <= granted {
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
