package generate

import (
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Plan is the expected cost of solving some systems.
type Plan struct {
	Systems int
	Seconds float64 // on one thread
	Longest float64 // the seconds of one system
	Bytes   int64   // in the database
	Memory  int64   // of the largest system
}

// Plan adds up the solver's estimates, for the job's kernel.
func (g Generator) Plan(keys []store.Key) Plan {
	plan := Plan{Systems: len(keys)}
	for _, key := range keys {
		cost := sturm.Estimate(key.K, key.Family)
		seconds := cost.On(g.Kernel).Seconds
		plan.Seconds += seconds
		plan.Longest = max(plan.Longest, seconds)
		plan.Bytes += onDisk(cost.Bytes)
		plan.Memory = max(plan.Memory, cost.Memory)
	}
	return plan
}

// Elapsed is the time that the plan takes on so many cores.
func (p Plan) Elapsed(threads int) float64 {
	// The last system runs alone, and each further thread waits for this share of its work.
	const idle = 0.2
	return (p.Seconds + idle*p.Longest*float64(threads-1)) / float64(threads)
}

// admit announces the plan for solving some systems, and refuses it if one of them cannot fit in the
// memory that the process may use. No plan is refused for its time: long runs are the purpose here.
func (g Generator) admit(keys []store.Key) (Plan, error) {
	plan := g.Plan(keys)
	need := job.Size(float64(plan.Memory))
	if plan.Memory > job.Memory() {
		return plan, fault.Input("the largest system would need about %s of memory, and %s is allowed: choose lower weights or other families, or raise the limit",
			need, job.Size(float64(job.Memory())))
	}
	g.Planned(plan)
	if plan.Memory > g.Memory {
		g.Explain("the largest system needs about %s of memory, more than the %s allowed; it will run alone", need, job.Size(float64(g.Memory)))
	}
	return plan, nil
}

// onDisk adds to a payload its index entries and the space that SQLite's pages leave unused.
func onDisk(payload int64) int64 { return payload + min(payload/4, 4096) + 150 }
