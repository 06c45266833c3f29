package sieve

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
)

// A batch sieves thousands of short sequences by the same few primes. So once a process has taken many
// square roots modulo a prime, it lists them all, and from then on looks them up.
const (
	// tabledBound is above every prime with a table. All the tables together take 8 MB.
	tabledBound = 1 << 13
	// The primes are tabled in bands of this width.
	bandWidth = 1 << 9
	// Tabling a prime p takes about as long as p/placesPerRoot square roots.
	placesPerRoot = 16
)

// A tabledPrime is an odd prime p, with the place of its table.
type tabledPrime struct {
	p, start   uint32
	reciprocal uint64 // ⌊2^64/p⌋
}

// A bandTables lists the square roots modulo the primes of a band. It never changes.
type bandTables struct {
	primes []tabledPrime
	sqrts  []uint16 // at start + a, one more than a square root of a modulo p, or 0 if a has none
}

// A band is the primes above MaxSmoothBound in a range of bandWidth numbers.
type band struct {
	uses   atomic.Int64 // by sequences, while it had no tables
	tables atomic.Pointer[bandTables]
}

// A rootTables holds the bands below tabledBound. It is safe for concurrent use.
type rootTables [tabledBound / bandWidth]band

var keptRoots rootTables

// band counts a use of the i-th band, and gives its tables, or nil if they would not yet have paid.
// One caller makes them, and no other waits for that.
func (all *rootTables) band(i int) *bandTables {
	b := &all[i]
	if tables := b.tables.Load(); tables != nil {
		return tables
	}
	from, to := uint64(i)*bandWidth, uint64(i+1)*bandWidth
	if b.uses.Add(1) != int64(to/placesPerRoot) {
		return nil
	}
	tables := newBandTables(arith.AppendPrimes(nil, max(from, MaxSmoothBound+1), to))
	b.tables.Store(tables)
	return tables
}

func newBandTables(primes []uint32) *bandTables {
	tables, places := new(bandTables), uint32(0)
	for _, p := range primes {
		tables.primes = append(tables.primes, tabledPrime{p, places, math.MaxUint64 / uint64(p)})
		places += p
	}
	tables.sqrts = make([]uint16, places)
	for _, prime := range tables.primes {
		p, sqrts := prime.p, tables.sqrts[prime.start:]
		for r, square := uint32(0), uint32(0); 2*r < p; r++ {
			sqrts[square] = uint16(r + 1)
			square += 2*r + 1
			square = min(square, square-p)
		}
	}
	return tables
}

// reduce is x modulo p. The quotient that the reciprocal gives is right or one too small.
func (s tabledPrime) reduce(x uint64) uint64 {
	quotient, _ := bits.Mul64(x, s.reciprocal)
	x -= quotient * uint64(s.p)
	return min(x, x-uint64(s.p))
}

// appendRoots appends the roots of the primes from ≤ p < to, as far as those have tables, and returns
// where it has stopped. Here from is the start of a band, or MaxSmoothBound + 1.
func (all *rootTables) appendRoots(dst []root, q Sequence, from, to uint64) (roots []root, end uint64) {
	for ; from < min(to, tabledBound); from = (from/bandWidth + 1) * bandWidth {
		tables := all.band(int(from / bandWidth))
		if tables == nil {
			break
		}
		dst = tables.appendRoots(dst, q, to)
	}
	return dst, from
}

// appendRoots appends the roots of the band's primes below to.
func (b *bandTables) appendRoots(dst []root, q Sequence, to uint64) []root {
	primes, table := b.primes, b.sqrts
	for len(primes) > 0 && uint64(primes[len(primes)-1].p) >= to {
		primes = primes[:len(primes)-1]
	}
	var sqrts, split [bandWidth / 4]uint32
	for i, prime := range primes {
		a := uint32(prime.reduce(uint64(max(q.M, -q.M))))
		if q.M < 0 && a != 0 {
			a = prime.p - a
		}
		sqrts[i] = prime.start + a
	}
	for i, place := range sqrts[:len(primes)] { // a loop of its own, so that the misses of the cache overlap
		sqrts[i] = uint32(table[place])
	}
	count := 0 // of the primes that have a square root of M
	for i, r := range sqrts[:len(primes)] {
		split[count] = uint32(i)
		count += int(-r >> 31)
	}
	for _, i := range split[:count] {
		prime := primes[i]
		r, inverse, base := uint64(sqrts[i]-1), q.stepInverse(prime.p), uint64(int64(prime.p)<<28-q.Start)
		next := root{prime.p, [2]uint32{uint32(prime.reduce((base + r) * inverse)), uint32(prime.reduce((base - r) * inverse))}}
		if r == 0 {
			next.t[1] = never
		}
		dst = append(dst, next)
	}
	return dst
}
