package generate

import (
	"context"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Report describes the work on one system.
type Report struct {
	Key     store.Key
	Elapsed time.Duration
	Threads int
	Bytes   int64 // of its payload, if it was solved exactly
}

// Outcome describes a database after a run or a merge.
type Outcome struct {
	Rows, Added int
}

// Run adds a shard of the selected systems to the database at out, creating it if need be, and
// solves again any of its rows that is damaged. It resumes the work of a run that stopped early.
func Run(ctx context.Context, out string, selection Selection, shard Shard, o Options) (Outcome, error) {
	o = o.WithDefaults()
	selected, err := selection.Keys()
	if err != nil {
		return Outcome{}, err
	}
	mine := shard.Select(selected)
	requests := requestsFor(selected, false)
	requests.Add(requestsFor(mine, true))

	w, err := openWorkspace(ctx, out, o)
	if err != nil {
		return Outcome{}, err
	}
	defer w.close()
	if len(w.oldDamaged) > 0 {
		o.notef("%s has %s, to be solved again: %s", out, Count(len(w.oldDamaged), "damaged row"), listKeys(w.oldDamaged))
	}
	todo := slices.DeleteFunc(slices.Concat(mine, w.oldDamaged), w.has)
	slices.SortFunc(todo, store.Key.Compare)
	todo = slices.Compact(todo)
	if len(todo) == 0 && w.current(requests) {
		return Outcome{Rows: len(w.oldRows)}, nil
	}

	plan := NewPlan(todo)
	o.Planned(plan)
	if plan.Memory > o.Memory {
		o.notef("the largest system needs about %s of memory, more than the %s allowed; it will run alone",
			Size(plan.Memory), Size(o.Memory))
	}
	if err = w.stage(ctx, plan.Bytes); err == nil {
		err = solveAll(ctx, todo, w.put, o)
	}
	if err == nil {
		err = w.publish(requests)
	}
	return Outcome{Rows: len(w.nextRows), Added: len(w.nextRows) - len(w.oldRows)}, w.advise(err)
}

func requestsFor(keys []store.Key, here bool) store.Requests {
	requests := make(store.Requests, len(keys))
	for _, key := range keys {
		requests[key] = here
	}
	return requests
}

// solveAll solves systems while one goroutine stores them. What is solved is stored even when
// the run is interrupted or another system fails.
func solveAll(ctx context.Context, keys []store.Key, put func(...store.Row) error, o Options) error {
	solved := make(chan store.Row, 64)
	storing, ctx := errgroup.WithContext(ctx)
	failed := make(chan struct{})
	storing.Go(func() error {
		for row := range solved {
			batch := []store.Row{row}
			for range len(solved) { // those that came during the last transaction share the next
				batch = append(batch, <-solved)
			}
			if err := put(batch...); err != nil {
				close(failed)
				return err
			}
		}
		return nil
	})
	err := schedule(ctx, byWeight(keys, func(weight *sturm.Weight, key store.Key) task {
		cost := sturm.Estimate(key.K, key.Family)
		return task{cost.Seconds + overheadSeconds, cost.Memory, func(ctx context.Context, so sturm.Options) error {
			start := time.Now()
			row, err := solve(ctx, weight, key, so)
			if err != nil {
				return err
			}
			select {
			case solved <- row:
				o.Finished(Report{key, time.Since(start), so.Threads, row.Bytes})
			case <-failed:
			}
			return nil
		}}
	}), o)
	close(solved)
	if storeErr := storing.Wait(); storeErr != nil {
		return storeErr
	}
	return err
}

// overheadSeconds is what any system costs, however small.
const overheadSeconds = 2e-4

// byWeight makes tasks of sorted keys, greatest weight first so that small ones fill the end.
// The tasks of a weight share a sturm.Weight, which is freed with the last of them.
func byWeight(keys []store.Key, newTask func(*sturm.Weight, store.Key) task) []task {
	tasks := make([]task, 0, len(keys))
	var weight *sturm.Weight
	for i, key := range slices.Backward(keys) {
		if i == len(keys)-1 || key.K != keys[i+1].K {
			weight = sturm.NewWeight(key.K)
		}
		tasks = append(tasks, newTask(weight, key))
	}
	return tasks
}

// solve returns a system's row, after testing what a reader will get from it.
func solve(ctx context.Context, weight *sturm.Weight, key store.Key, so sturm.Options) (store.Row, error) {
	c, err := weight.Solve(ctx, key.Family, so)
	if err != nil {
		return store.Row{}, err
	}
	row, err := store.NewRow(c)
	if err != nil {
		return store.Row{}, err
	}
	if c, err = row.Decode(); err != nil {
		return store.Row{}, fmt.Errorf("the new row for %v does not read back: %w", key, err)
	}
	so.Progress = nil
	return row, sturm.VerifyWith(ctx, c, so)
}
