package euler

import (
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A short product is one with at most this cutoff and about this precision. Its factors are kept,
// since a batch checks every value with one.
const (
	shortCutoff = 128
	shortBits   = 4096
)

// shortFactors is the part of a short product that does not depend on D.
type shortFactors struct {
	k      arith.Weight
	cutoff uint64
	bits   int
	gamma  bigmath.Float
	primes []uint32
	powers []big.Int // 2^W/p^k
}

// keptFactors is a cache in which a newer entry replaces an older one with the same hash.
var keptFactors [1 << 10]atomic.Pointer[shortFactors]

func (p *plan) isShort() bool {
	return p.cutoff <= shortCutoff && int(p.k)*bits.Len64(p.cutoff) <= shortBits
}

// fromKeptFactors leaves the approximation of |den·L| in w, with y = X, and counts the primes used.
func (p *plan) fromKeptFactors(w *workspace) (primes int, err error) {
	slot := &keptFactors[(uint64(p.k)+p.cutoff*317)%uint64(len(keptFactors))]
	f := slot.Load()
	if f == nil || f.k != p.k || f.cutoff != p.cutoff || f.bits != p.bits {
		f = &shortFactors{k: p.k, cutoff: p.cutoff, bits: p.bits, primes: primesUpTo(p.cutoff)}
		f.powers = make([]big.Int, len(f.primes))
		long := newLongPowers(p)
		for i, prime := range f.primes {
			long.set(&f.powers[i], prime)
		}
		if err := w.gammaFactor(p.Quiet(), &f.gamma, uint64(p.k)); err != nil { // last, so nothing cancelled is kept
			return 0, err
		}
		slot.Store(f)
	}
	w.setConstant(&f.gamma, p)
	w.divideByProduct(p, f.primes, f.powers)
	return len(f.primes), nil
}

// primesUpTo spares a short list the cost of starting a sieve.
func primesUpTo(n uint64) []uint32 {
	if n > shortCutoff {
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
