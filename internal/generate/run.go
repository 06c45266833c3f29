package generate

import (
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/quadl/quadl/internal/job"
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

// Outcome counts the rows of a database or a manifest after a run.
type Outcome struct {
	Rows, Added int
}

// Run adds a shard of the selected systems to the database at out, creating it if need be, and
// solves again any of its rows that is damaged. It resumes the work of a run that stopped early.
func (g Generator) Run(out string, selection Selection, shard Shard) (Outcome, error) {
	selected, err := selection.Keys()
	if err != nil {
		return Outcome{}, err
	}
	mine := shard.Select(selected)
	requests := requestsFor(selected, false)
	requests.Add(requestsFor(mine, true))

	w, err := g.openWorkspace(out)
	if err != nil {
		return Outcome{}, err
	}
	defer w.close()
	if len(w.oldDamaged) > 0 {
		g.Explain("%s has %s, to be solved again: %s", out, Count(len(w.oldDamaged), "damaged row"), ListKeys(w.oldDamaged))
	}
	todo := slices.DeleteFunc(slices.Concat(mine, w.oldDamaged), w.has)
	slices.SortFunc(todo, store.Key.Compare)
	todo = slices.Compact(todo)
	if len(todo) == 0 && w.current(requests) {
		return Outcome{Rows: len(w.oldRows)}, nil
	}

	plan, err := g.admit(todo)
	if err != nil {
		return Outcome{}, err
	}
	if err = w.stage(plan.Bytes); err == nil {
		err = g.solveAll(todo, w.put)
	}
	if err == nil {
		err = w.publish(requests)
	}
	return Outcome{Rows: len(w.nextRows), Added: len(w.nextRows) - len(w.oldRows)}, w.advise(err)
}

// requestsFor records that the systems were asked for, to be held here or left to another shard.
func requestsFor(keys []store.Key, here bool) store.Requests {
	requests := make(store.Requests, len(keys))
	for _, key := range keys {
		requests[key] = here
	}
	return requests
}

// solveAll solves systems while one goroutine stores them. What is solved is stored even when
// the run is interrupted or another system fails.
func (g Generator) solveAll(keys []store.Key, put func(...store.Row) error) error {
	solved := make(chan store.Row, 64)
	storing, ctx := errgroup.WithContext(g.Context)
	g.Job = g.WithContext(ctx)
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
	err := g.schedule(byWeight(keys, func(solver *sturm.Solver, key store.Key) task {
		cost := sturm.Estimate(key.K, key.Family)
		return task{cost.Seconds + overheadSeconds, cost.Memory, func(j job.Job) error {
			start := time.Now()
			row, err := solve(j, solver, key)
			if err != nil {
				return err
			}
			select {
			case solved <- row:
				g.Finished(Report{key, time.Since(start), j.Threads, row.Bytes})
			case <-failed:
			}
			return nil
		}}
	}))
	close(solved)
	if storeErr := storing.Wait(); storeErr != nil {
		return storeErr
	}
	return err
}

// byWeight makes tasks of sorted keys, greatest weight first so that small ones fill the end.
// The tasks of a weight share a sturm.Solver, which is freed with the last of them.
func byWeight(keys []store.Key, newTask func(*sturm.Solver, store.Key) task) []task {
	tasks := make([]task, 0, len(keys))
	var solver *sturm.Solver
	for i, key := range slices.Backward(keys) {
		if i == len(keys)-1 || key.K != keys[i+1].K {
			solver = sturm.NewSolver(key.K)
		}
		tasks = append(tasks, newTask(solver, key))
	}
	return tasks
}

// solve returns a system's row, after testing what a reader will get from it.
func solve(j job.Job, solver *sturm.Solver, key store.Key) (store.Row, error) {
	c, err := solver.Solve(j, key.Family)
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
	return row, sturm.Verify(j, c)
}
