package euler

import (
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// A chainSum adds up sign·2^W/p^k, within 2 for each prime and 1 for the total.
type chainSum interface {
	add(primes []uint32, signs []int32)
	total() *big.Int
}

// A worker is one thread's memory and its part of S.
type worker struct {
	plan   *plan
	long   *longPowers
	chains chainSum
	lanes  *lanePowers // the same as chains, or nil
	sieved []uint32
	signs  []int32
	primes int // handled so far

	perSecond  float64 // the share of the job that an estimated second is
	unreported float64 // in estimated seconds
}

func newWorker(p *plan) *worker {
	w := &worker{plan: p, long: newLongPowers(p)}
	if p.hasLanes() {
		w.lanes = newLanePowers(p)
		w.chains = w.lanes
	} else {
		w.chains = newWordPowers(p)
	}
	return w
}

// set sets dst[i] to 2^W/primes[i]^k, for rising primes. It may skip those that divide D.
func (w *worker) set(dst []big.Int, primes []uint32) {
	defer w.count(primes)
	if w.lanes != nil && !w.plan.isLong(primes[0]) {
		w.lanes.set(dst, primes)
		return
	}
	for i, p := range primes {
		if w.plan.d.Abs()%uint64(p) != 0 {
			w.long.set(&dst[i], p)
		}
	}
}

func (w *worker) addRange(from, to uint64) {
	w.sieved = arith.AppendPrimes(w.sieved[:0], from, to)
	w.add(w.sieved)
}

// add adds the terms of rising primes to the sum, or only some of them once the job is cancelled.
func (w *worker) add(primes []uint32) {
	w.signs = slices.Grow(w.signs[:0], len(primes))[:len(primes)]
	signs := w.signs
	setSigns(signs, w.plan.d, primes, w.plan.Kernel)
	for len(primes) > 0 && w.plan.Err() == nil {
		count := 1
		if w.plan.isLong(primes[0]) {
			w.long.add(primes[0], signs[0])
		} else {
			count = min(len(primes), 16*lanes)
			w.chains.add(primes[:count], signs[:count])
		}
		w.count(primes[:count])
		primes, signs = primes[count:], signs[count:]
	}
}

// count records that some nearby primes are done. It reports progress a millisecond's worth at a time.
func (w *worker) count(primes []uint32) {
	w.primes += len(primes)
	if !w.plan.Watched() {
		return
	}
	middle := float64(primes[len(primes)/2])
	w.unreported += float64(len(primes)) * w.plan.termSeconds(middle, math.Log(middle))
	if w.unreported > reportSeconds {
		w.plan.Advance(w.unreported * w.perSecond)
		w.unreported = 0
	}
}

func (w *worker) total() *big.Int { return w.long.sum.Add(&w.long.sum, w.chains.total()) }
