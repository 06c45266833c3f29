package euler

import (
	"context"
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
	w.primes += len(primes)
	if w.lanes != nil && !w.plan.isLong(primes[0]) {
		w.lanes.set(dst, primes)
		return
	}
	for i, p := range primes {
		if w.plan.D.Abs()%uint64(p) != 0 {
			w.long.set(&dst[i], p)
		}
	}
}

func (w *worker) addRange(ctx context.Context, from, to uint64) {
	w.sieved = arith.AppendPrimes(w.sieved[:0], from, to)
	w.add(ctx, w.sieved)
}

// add adds the terms of rising primes to the sum, or only some of them once ctx is done.
func (w *worker) add(ctx context.Context, primes []uint32) {
	w.primes += len(primes)
	w.signs = slices.Grow(w.signs[:0], len(primes))[:len(primes)]
	signs := w.signs
	setSigns(signs, w.plan.D, primes, w.lanes != nil)
	for len(primes) > 0 && ctx.Err() == nil {
		count := 1
		if w.plan.isLong(primes[0]) {
			w.long.add(primes[0], signs[0])
		} else {
			count = min(len(primes), 16*lanes)
			w.chains.add(primes[:count], signs[:count])
		}
		primes, signs = primes[count:], signs[count:]
	}
}

func (w *worker) total() *big.Int { return w.long.sum.Add(&w.long.sum, w.chains.total()) }
