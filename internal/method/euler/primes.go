package euler

import (
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// listedPrimes bounds the primes that are handed out from one list. Workers sieve for the rest.
const listedPrimes = 1 << 14

// A run shares the work of a long product among threads.
type run struct {
	plan
	w      *workspace
	whole  float64   // the estimate of the run, in seconds
	head   []uint32  // the primes p ≤ y
	powers []big.Int // 2^W/p^k for them

	mu       sync.Mutex
	constant bool     // the task of computing C has been handed out
	listed   []uint32 // the primes below next
	dealt    int      // how many of those have been handed out
	next     uint64   // the start of the next range to sieve
	sum      big.Int  // 2^W·(S − 1)
	primes   int      // how many are done
}

// A task is the constant C, some listed primes, or the primes in [from, to).
type task struct {
	constant bool
	primes   []uint32
	powers   []big.Int // where the terms go, if the primes are factors of P
	from, to uint64
}

// fromPrimes leaves the approximation of |den·L| in w, with y = ⌊√X⌋, and counts the primes used.
func (p *plan) fromPrimes(w *workspace) (primes int, err error) {
	y := arith.Isqrt(p.cutoff)
	r := &run{plan: *p, w: w, next: min(p.cutoff, max(y, listedPrimes-1)) + 1}
	r.listed = primesUpTo(r.next - 1)
	inHead, _ := slices.BinarySearch(r.listed, uint32(y+1))
	r.head, r.powers = r.listed[:inHead], make([]big.Int, inHead)

	r.whole = p.cost().Seconds
	threads := p.threadsFor(r.whole)
	if err := p.For(threads, func(int, int) error { return r.work() }); err != nil {
		return 0, err
	}
	w.Engine.Threads = threads
	w.Mul(&w.result, &w.result, w.onePlus(&r.sum))
	w.divideByProduct(p, r.head, r.powers)
	return r.primes, nil
}

// work is one thread's part: it takes tasks until there are none.
func (r *run) work() error {
	worker := newWorker(&r.plan)
	worker.perSecond = 1 / r.whole
	for t, ok := r.deal(); ok; t, ok = r.deal() {
		switch {
		case t.constant:
			if err := r.w.gammaFactor(r.Part(r.constantSeconds()/r.whole), &r.w.result, uint64(r.k)); err != nil {
				return err
			}
			r.w.setConstant(&r.w.result, &r.plan)
		case t.powers != nil:
			worker.set(t.powers, t.primes)
		case t.primes != nil:
			worker.add(t.primes)
		default:
			worker.addRange(t.from, t.to)
		}
		if err := r.Err(); err != nil {
			return err
		}
	}
	total := worker.total()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.sum.Add(&r.sum, total)
	r.primes += worker.primes
	return nil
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
	case r.next <= r.cutoff:
		t.from, t.to = r.next, min(r.next+min(r.next/4, 1<<16), r.cutoff+1)
		r.next = t.to
	default:
		return t, false
	}
	return t, true
}

// termBits is about the length of 2^W/p^k.
func (p *plan) termBits(log2Prime float64) float64 {
	return float64(p.bits) - float64(p.k)*log2Prime
}

// chainBits is the longest term that a chain should find.
func (p *plan) chainBits() float64 {
	switch {
	case p.Kernel == job.IFMA:
		return maxLaneBits
	case p.Kernel.Doubles():
		return maxDoubleBits
	}
	return maxWordBits
}

// isLong reports whether the term of a prime is left to longPowers.
func (p *plan) isLong(prime uint32) bool {
	return p.termBits(math.Log2(float64(prime))) > p.chainBits()
}
