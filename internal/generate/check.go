package generate

import (
	"errors"
	"fmt"
	"time"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// CheckSeconds is the expected time of Check on one thread.
func (g Generator) CheckSeconds(keys []store.Key) (seconds float64) {
	for _, key := range keys {
		seconds += sturm.CheckSeconds(key.K, key.Family)
	}
	return seconds * g.Kernel.Cost(residue.Lanes)
}

// Check tries systems modulo a prime, for full rank and spare rows that hold. It stores nothing,
// and goes on after a failure so as to name them all.
func (g Generator) Check(keys []store.Key) error {
	var found findings
	err := g.schedule(byWeight(keys, func(solver *sturm.Solver, key store.Key) task {
		cost := sturm.CheckSeconds(key.K, key.Family) + overheadSeconds
		return task{cost, checkingMemory(key), func(j job.Job) error {
			start := time.Now()
			failure := solver.Check(j, key.Family)
			switch {
			case failure == nil:
				g.Finished(Report{Key: key, Elapsed: time.Since(start), Threads: j.Threads})
			case j.Err() == nil:
				g.Explain("%v", failure) // at once, as the end may be hours away
			}
			return found.record(j, key, failure)
		}}
	}))
	if failures := found.sorted(); err == nil && len(failures) > 0 {
		return fmt.Errorf("%d of %s failed:\n%w", len(failures), Count(len(keys), "system"), errors.Join(failures...))
	}
	return err
}

// checkingMemory allows for a few square matrices of 64-byte residues.
func checkingMemory(key store.Key) int64 {
	n := int64(key.Family.Unknowns(key.K))
	return 4 * 64 * n * n
}
