package sieve

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// BlockLen is the most values in a Block: so many words of Rest fit the first-level cache.
const BlockLen = 4096

// Hit says that exactly P^E divides the value at Term in a Block.
type Hit struct {
	P    uint32
	Term uint16
	E    uint16
}

// Block is the factorization of consecutive values. Values[i] is Smooth[i], times the prime powers of
// the Hits with Term i, times Rest[i], which is 1 or another odd prime.
type Block struct {
	First  int // the t of Values[0]
	Values []uint64
	Smooth []uint64 // the part made of 2 and of the primes up to the sequence's SmoothBound
	Rest   []uint64
	Hits   []Hit // by rising P, roughly
}

// FirstOnly is a copy of the block that ends after its first value.
func (b *Block) FirstOnly() *Block {
	first := &Block{First: b.First, Values: b.Values[:1], Smooth: slices.Clone(b.Smooth[:1]), Rest: slices.Clone(b.Rest[:1])}
	for _, hit := range b.Hits {
		if hit.Term == 0 {
			first.Hits = append(first.Hits, hit)
		}
	}
	return first
}

// An array is Values, Smooth or Rest at its full capacity. An index modulo BlockLen needs no bounds check.
type array = [BlockLen]uint64

// factor fills the block with the values from t = first on. It divides out 2, the small primes, and
// then the large primes that the marks name.
func (b *Block) factor(q Sequence, first int, small *progressions, marks []mark) {
	if b.Values == nil {
		b.Values, b.Smooth, b.Rest = new(array)[:], new(array)[:], new(array)[:]
	}
	length := min(BlockLen, q.Len-first)
	b.First, b.Values, b.Smooth, b.Rest = first, b.Values[:length], b.Smooth[:length], b.Rest[:length]
	b.start(q)
	for i := range small.lower {
		small.lower[i].divideOnce(b)
	}
	for i := range small.highest {
		small.highest[i].divideFully(b)
	}
	b.Hits = b.Hits[:0]
	for i := range small.listed {
		s := &small.listed[i]
		b.Hits = slices.Grow(b.Hits, length/3+1)
		b.Hits = b.Hits[:len(b.Hits)+s.list(b.Hits[len(b.Hits):cap(b.Hits)], b.Rest, s.from(first))]
	}
	listed := len(b.Hits)
	b.Hits = slices.Grow(b.Hits, len(marks))[:listed+len(marks)]
	divideLarge(b.Hits[listed:], (*array)(b.Rest[:BlockLen]), marks)
}

// start finds the values by finite differences, and moves their powers of 2 to Smooth.
func (b *Block) start(q Sequence) {
	values, smooth, rest := b.Values, b.Smooth[:len(b.Values)], b.Rest[:len(b.Values)]
	n := q.signed(b.First)
	step := q.signed(b.First+1) - n
	curve := -2 * q.Step * q.Step / int64(q.N)
	for i := range values {
		value := uint64(max(n, -n))
		values[i], smooth[i], rest[i] = value, value&-value, value>>(bits.TrailingZeros64(value|1<<63)&63)
		n += step
		step += curve
	}
}

// from is the place of the progression's first term in the block that starts at first.
func (s *progression) from(first int) uint {
	offset := s.t - uint32(first)%s.step
	return uint(offset + s.step&uint32(int32(offset)>>31)) // adds step if offset is negative
}

// divideOnce moves one factor p from Rest to Smooth, at each term of the progression.
func (s *progression) divideOnce(b *Block) {
	rest, smooth := b.Rest, b.Smooth[:len(b.Rest)]
	p, step, inverse := uint64(s.p), uint(s.step), s.inverse
	for t := s.from(b.First); t < uint(len(rest)); t += step {
		rest[t] *= inverse
		smooth[t] *= p
	}
}

// divideFully moves all factors p from Rest to Smooth, at each term of the progression.
func (s *progression) divideFully(b *Block) {
	rest, smooth := b.Rest, b.Smooth[:len(b.Rest)]
	for t := s.from(b.First); t < uint(len(rest)); t += uint(s.step) {
		n, power := rest[t]*s.inverse, uint64(s.p)
		for ; n*s.inverse <= s.limit; power *= uint64(s.p) {
			n *= s.inverse
		}
		rest[t] = n
		smooth[t] *= power
	}
}

// list takes all factors p out of rest[t], rest[t+p], …, and writes a hit for each of those places.
// It returns the number of hits.
func (s *progression) list(hits []Hit, rest []uint64, t uint) (count int) {
	p, inverse, limit := s.p, s.inverse, s.limit
	for ; t < uint(len(rest)); t += uint(p) {
		hit, n := &hits[count], rest[t]*inverse
		*hit = Hit{p, uint16(t), 1}
		for n*inverse <= limit {
			n *= inverse
			hit.E++
		}
		rest[t] = n
		count++
	}
	return count
}

// divideLarge takes all factors of each mark's prime out of the value that it marks, and writes that hit.
func divideLarge(hits []Hit, rest *array, marks []mark) {
	hits = hits[:len(marks)]
	for i, next := range marks {
		p, t := uint64(next>>32), next%BlockLen
		inverse := inverseOfPrime(p)
		n, e := rest[t]*inverse, uint16(1)
		for ; ; e++ { // p | n exactly when (n·inverse)·p does not overflow
			if overflow, _ := bits.Mul64(n*inverse, p); overflow != 0 {
				break
			}
			n *= inverse
		}
		rest[t], hits[i] = n, Hit{uint32(p), uint16(t), e}
	}
}

// shortInverses[i] is the inverse of 2i + 1 modulo 2^9.
var shortInverses = func() (list [256]uint16) {
	for i := range list {
		list[i] = uint16(arith.InvWord(uint64(2*i + 1)))
	}
	return list
}()

// inverseOfPrime is arith.InvWord, with fewer products that wait for one another. Let x be the inverse
// modulo 2^9, and y = 1 − p·x. As y⁸ is a multiple of 2^72, 1/p = x·(1 + y)(1 + y²)(1 + y⁴) modulo 2^64.
func inverseOfPrime(p uint64) uint64 {
	x := uint64(shortInverses[uint8(p>>1)])
	y := 1 - p*x
	x, y = x+x*y, y*y
	x, y = x+x*y, y*y
	return x + x*y
}
