package generate

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// CheckSeconds is the expected time of Check on one thread.
func CheckSeconds(keys []store.Key) (seconds float64) {
	for _, key := range keys {
		seconds += sturm.CheckSeconds(key.K, key.Family)
	}
	return seconds
}

// Check tries systems modulo a prime, for full rank and spare rows that hold. It stores nothing,
// and goes on after a failure so as to name them all.
func Check(ctx context.Context, keys []store.Key, o Options) error {
	o = o.WithDefaults()
	var found findings
	err := schedule(ctx, byWeight(keys, func(weight *sturm.Weight, key store.Key) task {
		cost := sturm.CheckSeconds(key.K, key.Family) + overheadSeconds
		return task{cost, checkingMemory(key), func(ctx context.Context, so sturm.Options) error {
			start := time.Now()
			failure := weight.Check(ctx, key.Family, so)
			switch {
			case failure == nil:
				o.Finished(Report{Key: key, Elapsed: time.Since(start), Threads: so.Threads})
			case ctx.Err() == nil:
				o.notef("%v", failure) // at once, as the end may be hours away
			}
			return found.record(ctx, key, failure)
		}}
	}), o)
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
