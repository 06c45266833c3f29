package table

import (
	"math/bits"

	"github.com/quadl/quadl/internal/num/residue"
)

const (
	// A block is the rows that are factored together.
	minBlockRows = residue.Lanes
	maxBlockRows = 64
	// A group is the numbers at which the V_a are evaluated together.
	groupVecs = 32
	groupLen  = groupVecs * residue.Lanes
	// layers is the most entries that a number needs. Two layers that could not be merged multiply
	// to more than the bound of the entries, which is above √n.
	layers     = 3
	groupBytes = groupLen * (4*layers + 8)
)

// A group factors numbers n as the product of one entry from each layer, pairwise coprime, and a
// large prime. The power of 2 is in layer 0.
type group struct {
	entries [layers][groupLen]uint32
	large   [groupLen]uint64 // 0 for none
	depth   int              // the layers from here on are all 1
}

// A factorer is one worker's sieve.
type factorer struct {
	rest  []uint64
	parts [][layers]uint32
}

// sieve factors the count numbers from first on; it takes 0 for 1.
func (f *factorer) sieve(s *small, first uint64, count int) {
	f.rest, f.parts = resized(f.rest, count), resized(f.parts, count)
	rest, parts, bound := f.rest, f.parts, s.bound
	for i := range rest {
		n := max(first+uint64(i), 1)
		twos := bits.TrailingZeros64(n)
		rest[i], parts[i] = n>>(twos&63), [layers]uint32{s.twos[twos], 1, 1}
	}
	for index := range s.primes {
		prime := &s.primes[index]
		p, inverse := prime.p, prime.inverse
		if p*p >= first+uint64(count) {
			break
		}
		for i := p - 1 - (max(first, 1)-1)%p + max(first, 1) - first; i < uint64(len(rest)); i += p {
			n, e := rest[i]*inverse, 1
			for ; n*inverse <= prime.limit; e++ {
				n *= inverse
			}
			// An entry above the bound stands for a number above it, so it merges only with 1.
			power, part, layer := uint64(prime.powers[e]), &parts[i], 0
			for part[layer] > 1 && uint64(part[layer])*power > bound {
				layer++
			}
			rest[i], part[layer] = n, part[layer]*uint32(power)
		}
	}
}

// fill sets the groups of the block of so many rows from firstRow on, a stream after another.
func (f *factorer) fill(groups []group, g *grid, s *small, firstRow, rows int) {
	step := period / g.level
	first := uint64(firstRow * step)
	f.sieve(s, first, rows*step)
	var otherTwist uint32 // where the entries for χ4(n′) = −1 begin
	if g.twisted {
		otherTwist = uint32(s.size())
	}
	for stream, class := range g.gapClasses {
		to, at := &groups[stream*rows/groupLen], stream*rows%groupLen
		if at == 0 {
			to.depth = 1
		}
		var second, third uint32
		for i := class / g.level; i < len(f.rest); i, at = i+step, at+1 {
			n, part, rest := first+uint64(i), &f.parts[i], f.rest[i]
			minus := uint32(n>>(bits.TrailingZeros64(n)&63)>>1) & 1
			to.entries[0][at], to.entries[1][at], to.entries[2][at] = part[0]+minus*otherTwist, part[1], part[2]
			second, third = second|part[1], third|part[2]
			to.large[at] = rest & uint64(int64(1-rest)>>63)
		}
		if third > 1 {
			to.depth = 3
		} else if second > 1 {
			to.depth = max(to.depth, 2)
		}
	}
}

// resized is a slice of length n with any content, in the old memory if that is enough.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
