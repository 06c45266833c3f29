package generate

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"
	"weak"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

func scheduler(t *testing.T, threads int, memory int64) Generator {
	g := generator(t)
	g.Threads, g.Memory = threads, memory
	return g
}

func TestScheduleKeepsWithinCoresAndMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // the clock is simulated
		const threads, budget = 4, 100
		random := rand.New(rand.NewPCG(1, 1))
		var mutex sync.Mutex
		var running, busiest, finished int
		var used int64
		var tasks []task
		for range 300 {
			memory, length := 1+random.Int64N(30), time.Duration(1+random.IntN(9))
			if random.IntN(20) == 0 {
				memory = budget + 50
			}
			tasks = append(tasks, task{float64(length), memory, func(j job.Job) error {
				mutex.Lock()
				running, used, busiest = running+1, used+memory, max(busiest, running+1)
				if running > 1 && used > budget || memory > budget && j.Threads != threads {
					t.Errorf("%d tasks hold %d bytes; this one has %d threads", running, used, j.Threads)
				}
				mutex.Unlock()
				time.Sleep(length * time.Second)
				mutex.Lock()
				defer mutex.Unlock()
				running, used, finished = running-1, used-memory, finished+1
				return nil
			}})
		}
		must(t, scheduler(t, threads, budget).schedule(tasks))
		if busiest != threads || finished != len(tasks) {
			t.Errorf("%d tasks finished, at most %d at once", finished, busiest)
		}
	})
}

func TestOneLargeTaskHasAllThreads(t *testing.T) {
	threads := make([]int, 101)
	var tasks []task
	for i := range threads {
		tasks = append(tasks, task{1, 1, func(j job.Job) error { threads[i] = j.Threads; return nil }})
	}
	tasks[0].cost = 1000
	must(t, scheduler(t, 8, 1e9).schedule(tasks))
	if threads[0] != 8 || threads[1] != 1 || threads[100] != 8 {
		t.Errorf("threads: %v", threads)
	}
}

func TestProgressIsWeightedByCost(t *testing.T) {
	var seen []float64
	halfway := func(j job.Job) error { j.Reach(0.5); j.Reach(0.4); return nil }
	g := scheduler(t, 1, 1e9)
	g.Job = g.WithProgress(func(f float64) { seen = append(seen, f) })
	must(t, g.schedule([]task{{9, 1, halfway}, {1, 1, halfway}}))
	if !slices.EqualFunc(seen, []float64{0.45, 0.9, 0.95, 1}, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("progress: %v", seen)
	}
}

func TestScheduleStopsAtAnError(t *testing.T) {
	singular, started := errors.New("singular"), 0
	failing := task{1, 1, func(job.Job) error { started++; return singular }}
	if err := scheduler(t, 1, 1e9).schedule([]task{failing, failing}); !errors.Is(err, singular) || started != 1 {
		t.Errorf("%d started: %v", started, err)
	}
}

func TestASolverIsSharedThenFreed(t *testing.T) {
	solvers := map[int]weak.Pointer[sturm.Solver]{}
	tasks := byWeight(keysOf(t, upTo(6)), func(solver *sturm.Solver, key store.Key) task {
		return task{1, 1, func(job.Job) error {
			if first, ok := solvers[int(key.K)]; ok && first.Value() != solver {
				t.Errorf("%v has a Solver of its own", key)
			}
			solvers[int(key.K)] = weak.Make(solver)
			if key.K == 2 {
				runtime.GC()
				if solvers[5].Value() != nil {
					t.Error("the work of k = 5 is still held at k = 2")
				}
			}
			return nil
		}}
	})
	must(t, scheduler(t, 1, 1e9).schedule(tasks))
	runtime.KeepAlive(tasks)
}
