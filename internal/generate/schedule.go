package generate

import (
	"math"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/quadl/quadl/internal/job"
)

// A task is the work on one system.
type task struct {
	cost   float64 // positive; only the ratios of costs matter
	memory int64
	run    func(job.Job) error
}

// schedule starts tasks in order, at most one for each thread and together within the memory;
// a task that needs more than all of it runs alone. It stops at the first error.
// Each task is cleared as it starts, so that what it alone refers to is freed when it ends.
func (g Generator) schedule(tasks []task) error {
	var total float64
	for _, t := range tasks {
		total += t.cost
	}
	cores, memory := semaphore.NewWeighted(int64(g.Threads)), semaphore.NewWeighted(g.Memory)
	group, ctx := errgroup.WithContext(g)
	remaining := total
	for i, t := range tasks {
		tasks[i] = task{}
		need := min(t.memory, g.Memory)
		if cores.Acquire(ctx, 1) != nil || memory.Acquire(ctx, need) != nil {
			break
		}
		j := g.WithContext(ctx).WithExplain(nil).Part(t.cost / total)
		j.Threads = threadsFor(max(t.cost/max(remaining, t.cost), float64(need)/float64(g.Memory)), g.Threads)
		remaining -= t.cost
		group.Go(func() error {
			if err := t.run(j); err != nil {
				return err // keeping its core, so that no other task starts before the group stops
			}
			j.Reach(1)
			memory.Release(need)
			cores.Release(1)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return g.Err()
}

// threadsFor gives a task that has some share of the memory, or of the work left, twice that share
// of the threads. So many small systems run on a thread each, which wastes least, and a large one
// takes up the cores that would be idle beside it.
func threadsFor(share float64, threads int) int {
	return min(max(int(math.Ceil(2*share*float64(threads))), 1), threads)
}
