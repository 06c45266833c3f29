package job

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/quadl/quadl/internal/fault"
)

const megabyte = 1 << 20

// testBudget has 90 MB. The tests run on the clock of synctest, so their waits take no time.
func testBudget() *budget {
	return &budget{capacity: func() float64 { return 90 * megabyte }, patience: patience}
}

// admitted runs then in a job that holds so many megabytes.
func admitted(ctx context.Context, b *budget, megabytes float64, then func(Job) error) error {
	return b.share(New(ctx).WithThreads(1), func(j Job) error {
		if err := j.Admit(Cost{Seconds: 1, Bytes: megabytes * megabyte}); err != nil {
			return err
		}
		return then(j)
	})
}

func nothing(Job) error { return nil }

func sleep(d time.Duration) func() error { return func() error { time.Sleep(d); return nil } }

func TestJobsWaitAndNeverPassTheBudget(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, random := testBudget(), rand.New(rand.NewPCG(1, 2))
		var held, most atomic.Int64
		var jobs sync.WaitGroup
		for i := range 60 {
			size, length := 2+random.Int64N(88), time.Duration(1+random.IntN(9))*patience
			jobs.Go(func() {
				err := admitted(t.Context(), b, float64(size), func(j Job) error {
					if now := held.Add(size); now > 90 {
						t.Errorf("%d MB are held", now)
					} else if now > size {
						most.Store(now)
					}
					defer held.Add(-size)
					if i%2 == 0 {
						return sleep(length)()
					}
					for range 3 * length / patience { // a slow reader, which never pauses for long
						_ = j.Deliver(sleep(patience / 3))
					}
					return nil
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		jobs.Wait()
		if b.held != 0 || len(b.leases) != 0 || most.Load() == 0 {
			t.Errorf("%v bytes in %d leases are left; jobs together held %d MB", b.held, len(b.leases), most.Load())
		}
	})
}

func TestNoJobWaitsForItsOwnCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := testBudget()
		err := admitted(t.Context(), b, 89.5, func(j Job) error {
			return j.Deliver(func() error {
				if err := admitted(t.Context(), b, 1, nothing); err != nil {
					t.Errorf("a small job: %v", err)
				}
				return admitted(t.Context(), b, 20, nothing)
			})
		})
		if !errors.Is(err, fault.ErrInput) {
			t.Errorf("got %v", err)
		}
		if err := admitted(t.Context(), b, 90, nothing); err != nil {
			t.Errorf("afterwards: %v", err)
		}
	})
}

func TestAWaitingJobCanBeCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := testBudget()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		err := admitted(t.Context(), b, 60, func(Job) error { return admitted(ctx, b, 60, nothing) })
		if !errors.Is(err, context.DeadlineExceeded) || b.held != 0 {
			t.Errorf("got %v, and %v bytes are held", err, b.held)
		}
	})
}

func TestAJobShrinksAndRegains(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := testBudget()
		go admitted(t.Context(), b, 30, func(Job) error { return sleep(time.Minute)() }) //nolint:errcheck // the grant shows that it ran
		synctest.Wait()
		_ = b.share(New(t.Context()), func(j Job) error {
			granted, err := j.AdmitShrinking(Cost{Bytes: 50 * megabyte}, func() float64 { return 5 * megabyte })
			if err != nil || granted != 20*megabyte || j.Regain(50*megabyte) {
				t.Errorf("%v bytes were granted, and %v are held: %v", granted, b.held, err)
			}
			time.Sleep(2 * time.Minute)
			if !j.Regain(50*megabyte) || b.held != 50*megabyte {
				t.Errorf("%v bytes are held", b.held)
			}
			return nil
		})
	})
}

func TestFewerThreadsComeBeforeARefusal(t *testing.T) {
	for perThread, want := range map[float64]int{0.2: 4, 0.4: 2, 0.9: 1, 1.1: 0} {
		threads := 0
		request := func(ctx context.Context) error {
			return New(ctx).WithThreads(4).Share(func(j Job) error {
				err := j.Admit(Cost{Bytes: perThread * Capacity() * float64(j.Threads)})
				if err == nil {
					threads = j.Threads
				}
				return err
			})
		}
		if err := request(t.Context()); threads != want || errors.Is(err, fault.ErrInput) != (want == 0) {
			t.Errorf("at %v of the memory for each thread: %d threads and %v, want %d", perThread, threads, err, want)
		}
		if got := Estimate(t.Context(), request); got.Bytes != perThread*Capacity()*float64(max(want, 1)) {
			t.Errorf("at %v of the memory for each thread, the estimate is %v", perThread, got)
		}
	}
}
