package generate

import (
	"context"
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

	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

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
			tasks = append(tasks, task{float64(length), memory, func(_ context.Context, so sturm.Options) error {
				mutex.Lock()
				running, used, busiest = running+1, used+memory, max(busiest, running+1)
				if running > 1 && used > budget || memory > budget && so.Threads != threads {
					t.Errorf("%d tasks hold %d bytes; this one has %d threads", running, used, so.Threads)
				}
				mutex.Unlock()
				time.Sleep(length * time.Second)
				mutex.Lock()
				defer mutex.Unlock()
				running, used, finished = running-1, used-memory, finished+1
				return nil
			}})
		}
		must(t, schedule(t.Context(), tasks, Options{Threads: threads, Memory: budget}.WithDefaults()))
		if busiest != threads || finished != len(tasks) {
			t.Errorf("%d tasks finished, at most %d at once", finished, busiest)
		}
	})
}

func TestOneLargeTaskHasAllThreads(t *testing.T) {
	threads := make([]int, 101)
	var tasks []task
	for i := range threads {
		tasks = append(tasks, task{1, 1, func(_ context.Context, so sturm.Options) error { threads[i] = so.Threads; return nil }})
	}
	tasks[0].cost = 1000
	must(t, schedule(t.Context(), tasks, Options{Threads: 8}.WithDefaults()))
	if threads[0] != 8 || threads[1] != 1 || threads[100] != 8 {
		t.Errorf("threads: %v", threads)
	}
}

func TestProgressIsWeightedByCost(t *testing.T) {
	var seen []float64
	halfway := func(_ context.Context, so sturm.Options) error { so.Progress(0.5); so.Progress(0.4); return nil }
	o := Options{Threads: 1, Progress: func(f float64) { seen = append(seen, f) }}
	must(t, schedule(t.Context(), []task{{9, 1, halfway}, {1, 1, halfway}}, o.WithDefaults()))
	if !slices.EqualFunc(seen, []float64{0.45, 0.9, 0.95, 1}, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("progress: %v", seen)
	}
}

func TestScheduleStopsAtAnError(t *testing.T) {
	singular, started := errors.New("singular"), 0
	failing := task{1, 1, func(context.Context, sturm.Options) error { started++; return singular }}
	if err := schedule(t.Context(), []task{failing, failing}, Options{Threads: 1}.WithDefaults()); !errors.Is(err, singular) || started != 1 {
		t.Errorf("%d started: %v", started, err)
	}
}

func TestAWeightIsSharedThenFreed(t *testing.T) {
	weights := map[int]weak.Pointer[sturm.Weight]{}
	tasks := byWeight(keysOf(t, upTo(6)), func(weight *sturm.Weight, key store.Key) task {
		return task{1, 1, func(context.Context, sturm.Options) error {
			if first, ok := weights[int(key.K)]; ok && first.Value() != weight {
				t.Errorf("%v has a Weight of its own", key)
			}
			weights[int(key.K)] = weak.Make(weight)
			if key.K == 2 {
				if runtime.GC(); weights[5].Value() != nil {
					t.Error("the work of k = 5 is still held at k = 2")
				}
			}
			return nil
		}}
	})
	must(t, schedule(t.Context(), tasks, Options{Threads: 1}.WithDefaults()))
	runtime.KeepAlive(tasks)
}
