package generate

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/sturm"
)

// Options says what a job may use and where it reports. Every field may be left zero.
// The functions may be called from several goroutines.
type Options struct {
	Threads int   // 0 for all cores
	Memory  int64 // bytes for the systems in hand at once; 0 for most of the machine's
	Kernel  job.Kernel

	Note     func(line string)
	Progress func(fraction float64) // weighted by cost
	Planned  func(Plan)             // before solving starts, while nothing else runs
	Finished func(Report)           // for each system that is solved or checked
}

// WithDefaults fills in the fields that are zero.
func (o Options) WithDefaults() Options {
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	if o.Memory <= 0 {
		o.Memory = machineMemory() / 4 * 3
	}
	if o.Note == nil {
		o.Note = func(string) {}
	}
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	if o.Planned == nil {
		o.Planned = func(Plan) {}
	}
	if o.Finished == nil {
		o.Finished = func(Report) {}
	}
	return o
}

func (o Options) notef(format string, args ...any) { o.Note(fmt.Sprintf(format, args...)) }

// quiet is for side work, which is no part of the progress shown.
func (o Options) quiet() Options {
	o.Progress = func(float64) {}
	return o
}

type task struct {
	cost   float64 // positive
	memory int64
	run    func(context.Context, sturm.Options) error
}

// schedule starts tasks in order, at most one for each thread and together within the memory;
// a task that needs more than all of it runs alone. It stops at the first error.
// Each task is cleared as it starts, so that what it alone refers to is freed when it ends.
func schedule(ctx context.Context, tasks []task, o Options) error {
	var total float64
	for _, t := range tasks {
		total += t.cost
	}
	done := tally{total: total, report: o.Progress}
	cores, memory := semaphore.NewWeighted(int64(o.Threads)), semaphore.NewWeighted(o.Memory)
	group, groupCtx := errgroup.WithContext(ctx)
	remaining := total
	for i, t := range tasks {
		tasks[i] = task{}
		need := min(t.memory, o.Memory)
		if cores.Acquire(groupCtx, 1) != nil || memory.Acquire(groupCtx, need) != nil {
			break
		}
		threads := threadsFor(max(t.cost/max(remaining, t.cost), float64(need)/float64(o.Memory)), o.Threads)
		remaining -= t.cost
		group.Go(func() error {
			progress := done.part(t.cost)
			if err := t.run(groupCtx, sturm.Options{Kernel: o.Kernel, Threads: threads, Progress: progress}); err != nil {
				return err // keeping its core, so that no other task starts before the group stops
			}
			progress(1)
			memory.Release(need)
			cores.Release(1)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// threadsFor gives a task twice its share of the memory or of the work left. Many small systems
// then run a thread each, which wastes least, and a large one takes up the cores that fall idle.
func threadsFor(share float64, threads int) int {
	return min(max(int(math.Ceil(2*share*float64(threads))), 1), threads)
}

// A tally adds up the progress of tasks that run at once.
type tally struct {
	mutex       sync.Mutex
	done, total float64
	report      func(float64)
}

func (t *tally) part(cost float64) func(fraction float64) {
	var counted float64
	return func(fraction float64) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		if fraction = min(fraction, 1); fraction > counted {
			t.done += cost * (fraction - counted)
			counted = fraction
			t.report(min(t.done/t.total, 1))
		}
	}
}
