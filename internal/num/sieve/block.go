package sieve

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// BlockLen is the most values in a Block: their cofactors fit the first-level cache.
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

func (b *Block) factor(q Sequence, first int, small *progressions, marks []Hit) {
	b.start(q, first, min(BlockLen, q.Len-first))
	b.divideSmooth(small)
	b.divideSmall(small.listed)
	b.divideLarge(marks)
}

// start finds the values by finite differences, and takes out their powers of 2.
func (b *Block) start(q Sequence, first, length int) {
	values, smooth, rest := slices.Grow(b.Values[:0], length)[:length], slices.Grow(b.Smooth[:0], length)[:length], slices.Grow(b.Rest[:0], length)[:length]
	*b = Block{first, values, smooth, rest, slices.Grow(b.Hits[:0], 2*length)}
	n := q.signed(first)
	step := q.signed(first+1) - n
	curve := -2 * q.Step * q.Step / int64(q.N)
	for i := range values {
		value := uint64(max(n, -n))
		values[i], smooth[i], rest[i] = value, value&-value, value>>(bits.TrailingZeros64(value)&63)
		n += step
		step += curve
	}
}

// from is the place of the progression's first term in the block that starts at first.
func (s *progression) from(first int) uint {
	offset := s.t - uint32(first)%s.step
	return uint(min(offset, offset+s.step))
}

func (b *Block) divideSmooth(small *progressions) {
	rest, smooth := b.Rest, b.Smooth[:len(b.Rest)]
	for i := range small.lower {
		s := &small.lower[i]
		p, step, inverse := uint64(s.p), uint(s.step), s.inverse
		for t := s.from(b.First); t < uint(len(rest)); t += step {
			rest[t] *= inverse
			smooth[t] *= p
		}
	}
	for _, s := range small.highest {
		for t := s.from(b.First); t < uint(len(rest)); t += uint(s.step) {
			n, power := rest[t]*s.inverse, uint64(s.p)
			for ; n*s.inverse <= s.limit; power *= uint64(s.p) {
				n *= s.inverse
			}
			rest[t] = n
			smooth[t] *= power
		}
	}
}

func (b *Block) divideSmall(listed []progression) {
	rest, hits := b.Rest, b.Hits
	for i := range listed {
		s := &listed[i]
		p, inverse, limit := s.p, s.inverse, s.limit
		for t := s.from(b.First); t < uint(len(rest)); t += uint(p) {
			n, e := rest[t]*inverse, uint16(1)
			for ; n*inverse <= limit; e++ {
				n *= inverse
			}
			rest[t] = n
			hits = append(hits, Hit{p, uint16(t), e})
		}
	}
	b.Hits = hits
}

func (b *Block) divideLarge(marks []Hit) {
	from, rest := len(b.Hits), b.Rest
	b.Hits = slices.Grow(b.Hits, len(marks))[:from+len(marks)]
	hits := b.Hits[from:][:len(marks)]
	for i, hit := range marks {
		p := uint64(hit.P)
		inverse := arith.InvWord(p)
		n := rest[hit.Term] * inverse
		for hit.E = 1; ; hit.E++ { // p | n exactly when (n·inverse)·p does not overflow
			if overflow, _ := bits.Mul64(n*inverse, p); overflow != 0 {
				break
			}
			n *= inverse
		}
		rest[hit.Term], hits[i] = n, hit
	}
}
