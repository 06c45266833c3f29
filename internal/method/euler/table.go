package euler

import (
	"context"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Short products keep all that does not depend on D, since a batch checks every value with one.
const (
	tableCutoff = 128
	tableBits   = 4096
)

// A table is the part of a short product that depends only on k, the cutoff and the precision.
type table struct {
	k      arith.Weight
	cutoff uint64
	bits   int
	gamma  bigmath.Float
	primes []uint32
	powers []big.Int // 2^W/p^k
}

// tables is a cache in which a newer table replaces an older one with the same hash.
var tables [1 << 10]atomic.Pointer[table]

func (p *plan) tabled() bool {
	return p.cutoff <= tableCutoff && int(p.K)*bits.Len64(p.cutoff) <= tableBits
}

// fromTable leaves the approximation of |den·L| in w, with y = X, and counts the primes used.
func (p *plan) fromTable(ctx context.Context, w *workspace) (primes int, err error) {
	slot := &tables[(uint64(p.K)+p.cutoff*317)%uint64(len(tables))]
	t := slot.Load()
	if t == nil || t.k != p.K || t.cutoff != p.cutoff || t.bits != p.bits {
		t = &table{k: p.K, cutoff: p.cutoff, bits: p.bits, primes: primesUpTo(p.cutoff)}
		if err := w.gammaFactor(ctx, &t.gamma, uint64(p.K)); err != nil {
			return 0, err
		}
		t.powers = make([]big.Int, len(t.primes))
		long := newLongPowers(p)
		for i, prime := range t.primes {
			long.set(&t.powers[i], prime)
		}
		slot.Store(t)
	}
	w.setConstant(&t.gamma, p)
	w.divideByProduct(p, t.primes, t.powers)
	return len(t.primes), nil
}

// primesUpTo spares a short list the cost of starting a sieve.
func primesUpTo(n uint64) []uint32 {
	if n > tableCutoff {
		return arith.AppendPrimes(nil, 2, n+1)
	}
	var primes []uint32
	for p := range n + 1 {
		if arith.IsPrime(p) {
			primes = append(primes, uint32(p))
		}
	}
	return primes
}
