package euler

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

const (
	listedPrimes     = 1 << 14 // smaller primes are dealt from one list; workers sieve for the rest
	secondsPerThread = 100e-6  // less work does not pay for waking a thread
	watchedSeconds   = 0.01    // a longer run reports progress, and is left behind when cancelled
	progressInterval = 50 * time.Millisecond
)

// A run shares the work of a long product among threads.
type run struct {
	plan
	w      *workspace
	head   []uint32  // the primes p ≤ y
	powers []big.Int // 2^W/p^k for them

	mu       sync.Mutex
	constant bool     // has been dealt
	listed   []uint32 // the primes below next
	dealt    int      // of listed
	next     uint64
	sum      big.Int // 2^W·(S − 1)
	primes   int
	err      error

	reached atomic.Uint64 // the primes below it have been dealt
}

// A task is the constant, some listed primes, or the primes in [from, to).
type task struct {
	constant bool
	primes   []uint32
	powers   []big.Int // for primes of the head
	from, to uint64
}

// fromPrimes leaves the approximation of |den·L| in w, with y = ⌊√X⌋, and counts the primes used.
func (p *plan) fromPrimes(ctx context.Context, w *workspace) (primes int, err error) {
	y := arith.Isqrt(p.cutoff)
	r := &run{plan: *p, w: w, next: min(p.cutoff, max(y, listedPrimes-1)) + 1}
	r.listed = primesUpTo(r.next - 1)
	inHead, _ := slices.BinarySearch(r.listed, uint32(y+1))
	r.head, r.powers = r.listed[:inHead], make([]big.Int, inHead)

	seconds := p.seconds()
	threads := min(job.Threads(p.Threads), 1+int(seconds/secondsPerThread))
	if seconds < watchedSeconds {
		err = r.complete(ctx, threads)
	} else {
		err = r.watch(ctx, threads)
	}
	if err != nil {
		return 0, err
	}
	return r.primes, nil
}

// watch completes the run in the background, since one long product cannot be interrupted.
func (r *run) watch(ctx context.Context, threads int) error {
	done := make(chan error, 1)
	go func() { done <- r.complete(ctx, threads) }()
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for reported := 0.0; ; {
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
			return ctx.Err()
		case <-ticker.C:
			if r.Progress != nil {
				reported = max(reported, min(r.primeSeconds(r.reached.Load())/r.primeSeconds(r.cutoff), 0.99))
				r.Progress(reported)
			}
		}
	}
}

func (r *run) complete(ctx context.Context, threads int) error {
	var group sync.WaitGroup
	for range threads - 1 {
		group.Go(func() { r.work(ctx) })
	}
	r.work(ctx)
	group.Wait()
	if r.err != nil {
		return r.err
	}
	r.w.Mul(&r.w.result, &r.w.result, r.w.onePlus(&r.sum))
	r.w.divideByProduct(&r.plan, r.head, r.powers)
	return nil
}

func (r *run) work(ctx context.Context) {
	worker := newWorker(&r.plan)
	var err error
	for t, ok := r.deal(); ok; t, ok = r.deal() {
		switch {
		case t.constant:
			if err = r.w.gammaFactor(ctx, &r.w.result, uint64(r.K)); err == nil {
				r.w.setConstant(&r.w.result, &r.plan)
			}
		case t.powers != nil:
			worker.set(t.powers, t.primes)
		case t.primes != nil:
			worker.add(ctx, t.primes)
		default:
			worker.addRange(ctx, t.from, t.to)
		}
		if err = ctx.Err(); err != nil {
			break
		}
	}
	total := worker.total()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.sum.Add(&r.sum, total)
	r.primes += worker.primes
	if err != nil {
		r.err = err
	}
}

// deal hands out the next task. The costliest come first, and tasks grow as primes get cheaper.
func (r *run) deal() (t task, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch first := r.dealt; {
	case !r.constant:
		r.constant, t.constant = true, true
	case first < len(r.listed):
		count := lanes * (1 + first/64)
		if count > legendreBatch/2 {
			count = legendreBatch * (1 + first/512)
		}
		if r.isLong(r.listed[first]) {
			count = 1
		}
		r.dealt = min(first+count, len(r.listed))
		if first < len(r.head) {
			r.dealt = min(r.dealt, len(r.head))
			t.powers = r.powers[first:r.dealt]
		}
		t.primes = r.listed[first:r.dealt]
		r.reached.Store(uint64(t.primes[0]))
	case r.next <= r.cutoff:
		t.from, t.to = r.next, min(r.next+min(r.next/4, 1<<16), r.cutoff+1)
		r.next = t.to
		r.reached.Store(t.from)
	default:
		return t, false
	}
	return t, true
}

// termBits is about the length of 2^W/p^k.
func (p *plan) termBits(log2Prime float64) float64 {
	return float64(p.bits) - float64(p.K)*log2Prime
}

// chainBits is the longest term that a chain should find.
func (p *plan) chainBits() float64 {
	if p.hasLanes() {
		return maxLaneBits
	}
	return maxWordBits
}

func (p *plan) isLong(prime uint32) bool {
	return p.termBits(math.Log2(float64(prime))) > p.chainBits()
}
