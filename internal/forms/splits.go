package forms

import (
	"sync"

	"github.com/quadl/quadl/internal/num/sieve"
)

// A batch builds a dictionary for every value, and so splits the same small numbers again and again.
// These tables spare it the trial divisions, whose branches the processor cannot predict.

// A leastSplit writes a number as p^e·rest, for its least prime p.
type leastSplit struct{ p, e, rest uint16 }

var leastSplits = sync.OnceValue(func() *[maxFreshBound + 1]leastSplit {
	splits := new([maxFreshBound + 1]leastSplit)
	for a := uint32(2); a <= maxFreshBound; a++ {
		p, e, rest := splitLeastByTrial(a)
		splits[a] = leastSplit{uint16(p), uint16(e), uint16(rest)}
	}
	return splits
})

// splitLeast writes a ≥ 2 as p^e·rest, for the least prime p of a.
func splitLeast(a uint32) (p uint32, e int, rest uint32) {
	if a > maxFreshBound {
		return splitLeastByTrial(a)
	}
	split := leastSplits()[a]
	return uint32(split.p), int(split.e), uint32(split.rest)
}

func splitLeastByTrial(a uint32) (p uint32, e int, rest uint32) {
	p = 2
	for a%p != 0 {
		p += 1 + p&1
		if p*p > a {
			p = a
		}
	}
	for rest = a; rest%p == 0; e++ {
		rest /= p
	}
	return p, e, rest
}

// greatestPowers holds the q of greatestPower, as smoothTable arranges it.
var greatestPowers = sync.OnceValue(func() *[smoothLimit / 2]uint16 {
	return smoothTable(func(a uint64) uint16 {
		q, _ := greatestPower(a)
		return uint16(q)
	})
})

// greatestPower is the power q of the greatest odd prime in a value of Block.Smooth, with its key.
// Where there is no odd prime, q is 1.
func greatestPower(a uint64) (q uint64, key primePower) {
	for _, p := range oddSmoothPrimes {
		for q, key = 1, (primePower{p: p}); a%p == 0; key.e++ {
			a, q = a/p, q*p
		}
		if q > 1 {
			break
		}
	}
	return q, key
}

// shedAll lists odd prime powers of each Smooth as further entries, until what is left has a main entry.
// A Smooth above the bound has taken in no hit, so its primes are those that the sieve put there.
func (c *compiler) shedAll(smooth []uint64) {
	bound, count, powers := c.bound, uint64(0), greatestPowers()
	for term, a := range smooth {
		c.over[count%sieve.BlockLen] = uint16(term)
		count += (bound - a) >> 63
	}
	for count > 0 { // each round sheds one power from each term that is still over the bound
		over := c.over[:count]
		count = 0
		for _, term := range over {
			a := smooth[term]
			odd, q := oddPart(a), uint64(0)
			if odd < smoothLimit {
				q = uint64(powers[odd/2])
			}
			if q == 0 || q > bound {
				q = c.shedRare(uint32(term), a)
			} else {
				c.further.add(uint32(term), c.plainEntry(uint32(q)), uint32((1-q)>>63))
			}
			smooth[term], c.over[count%sieve.BlockLen] = a/q, term
			count += ((bound - a/q) & (q - odd)) >> 63
		}
	}
}

// shedRare lists the power of the greatest prime of a, without the table, and returns that power.
func (c *compiler) shedRare(term uint32, a uint64) uint64 {
	q, key := greatestPower(a)
	if q > c.bound {
		c.further.add(term, c.powerEntry(key), 1)
	} else {
		c.further.add(term, c.plainEntry(uint32(q)), 1)
	}
	return q
}
