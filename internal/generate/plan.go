package generate

import (
	"fmt"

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

// NewPlan adds up the solver's estimates.
func NewPlan(keys []store.Key) Plan {
	plan := Plan{Systems: len(keys)}
	for _, key := range keys {
		cost := sturm.Estimate(key.K, key.Family)
		plan.Seconds += cost.Seconds
		plan.Longest = max(plan.Longest, cost.Seconds)
		plan.Bytes += onDisk(cost.Bytes)
		plan.Memory = max(plan.Memory, cost.Memory)
	}
	return plan
}

// Spread is the work to divide among the threads. The last system runs alone, and its threads wait
// for one another for about this share of its time, as measured at the top weights.
func (p Plan) Spread(threads int) float64 {
	const idle = 0.4
	return p.Seconds + idle*p.Longest*float64(threads-1)
}

// onDisk adds to a payload its index entries and the space that SQLite's pages leave unused.
func onDisk(payload int64) int64 { return payload + min(payload/4, 4096) + 150 }

// Size writes a number of bytes in decimal units: "640 MB", "1.2 GB".
func Size(bytes int64) string {
	value, units := float64(bytes), []string{"bytes", "kB", "MB", "GB", "TB"}
	for value >= 999.5 && len(units) > 1 {
		value, units = value/1000, units[1:]
	}
	if value < 9.95 && bytes >= 1000 {
		return fmt.Sprintf("%.1f %s", value, units[0])
	}
	return fmt.Sprintf("%.0f %s", value, units[0])
}

// WallSeconds is how long some work takes with these options. The solver's estimates are for one
// thread and the IFMA kernel; the factors are from gencoeffs --verbose under each --kernel.
func (o Options) WallSeconds(seconds float64) float64 {
	switch o.Kernel.Resolve() {
	case job.AVX2:
		seconds *= 1.5
	case job.Portable:
		seconds *= 4.5
	}
	return seconds / float64(o.Threads)
}
