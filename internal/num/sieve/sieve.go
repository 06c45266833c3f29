package sieve

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/job"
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

// Block is the factorization of consecutive values: Values[i] is a power of 2, times the prime
// powers of the Hits with Term i, times Rest[i], which is 1 or another odd prime.
type Block struct {
	First  int // the t of Values[0]
	Values []uint64
	Rest   []uint64
	Hits   []Hit
}

var blockPool = sync.Pool{New: func() any { return new(Block) }}

// Blocks is the number of blocks in the sequence.
func (q Sequence) Blocks() int { return (q.Len + BlockLen - 1) / BlockLen }

// Each calls visit on every block, in no fixed order, from workers numbered below
// job.Threads(threads). A block is valid only during the call.
func (q Sequence) Each(ctx context.Context, threads int, visit func(worker int, block *Block) error) error {
	return q.each(ctx, job.Threads(threads), roundLen, visit)
}

// roundLen is how many values share one pass over so many roots of large primes. A pass costs a
// few nanoseconds a root, and its marks take about 8 bytes a value.
func roundLen(roots int) int { return min(max(3*roots/BlockLen, 128), 4096) * BlockLen }

func (q Sequence) each(ctx context.Context, threads int, round func(roots int) int, visit func(int, *Block) error) error {
	if q.Len == 0 {
		return nil
	}
	bound := arith.Isqrt(q.Greatest()) + 1
	strides := q.strides(min(bound, BlockLen))
	groups, err := q.largeRoots(ctx, bound, threads)
	if err != nil {
		return err
	}
	roots := 0
	for _, group := range groups {
		roots += len(group)
	}
	marks := make([]buckets, min(threads, (roots+4*stripe-1)/(4*stripe)))
	for first, length := 0, 0; first < q.Len; first += length {
		length = min(round(roots), q.Len-first)
		blocks := (length + BlockLen - 1) / BlockLen
		err = job.For(ctx, threads, len(marks), func(_, part int) error {
			marks[part].reset(blocks, marksPerBlock(bound)/len(marks)+32)
			for i := 0; i < len(groups) && ctx.Err() == nil; i++ {
				for from := (part + i) % len(marks) * stripe; from < len(groups[i]); from += len(marks) * stripe {
					marks[part].scatter(groups[i][from:min(from+stripe, len(groups[i]))], uint32(first), uint32(length))
				}
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
		err = job.For(ctx, threads, blocks, func(worker, i int) error {
			block := blockPool.Get().(*Block)
			defer blockPool.Put(block)
			block.start(q, first+i*BlockLen, min(BlockLen, length-i*BlockLen))
			block.divideSmall(strides)
			for _, b := range marks {
				block.divideLarge(b[i])
			}
			return visit(worker, block)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// marksPerBlock is a little over BlockLen · Σ 1/p for the primes from BlockLen to bound (Mertens).
func marksPerBlock(bound uint64) int {
	return int(1.15 * BlockLen * math.Log(math.Log(float64(bound))/math.Log(BlockLen)))
}

// The workers take the roots in alternate stripes, so that each makes about as many marks.
const stripe = 64

// buckets holds, for each block of a round, the places where large primes divide.
type buckets [][]Hit

func (b *buckets) reset(blocks, capacity int) {
	if *b == nil {
		*b = make(buckets, blocks)
		store := make([]Hit, blocks*capacity)
		for i := range *b {
			(*b)[i] = store[i*capacity:][:0:capacity]
		}
	}
	for i := range *b {
		(*b)[i] = (*b)[i][:0]
	}
}

func (b buckets) scatter(roots []root, first, length uint32) {
	for _, r := range roots {
		shift := first
		if shift >= r.p {
			shift %= r.p
		}
		for _, t := range r.t {
			for t = min(t-shift, t-shift+r.p); t < length; t += r.p {
				b[t/BlockLen] = append(b[t/BlockLen], Hit{P: r.p, Term: uint16(t % BlockLen)})
			}
			if r.t[0] == r.t[1] {
				break
			}
		}
	}
}

func (b *Block) start(q Sequence, first, length int) {
	b.First, b.Hits = first, slices.Grow(b.Hits[:0], 3*length)
	b.Values, b.Rest = slices.Grow(b.Values[:0], length)[:length], slices.Grow(b.Rest[:0], length)[:length]
	q.fill(b.Values, first)
	rest := b.Rest[:len(b.Values)]
	for i, n := range b.Values {
		rest[i] = n >> (bits.TrailingZeros64(n) & 63)
	}
}

func (b *Block) divideSmall(strides []stride) {
	rest, hits, first := b.Rest, b.Hits, uint32(b.First)
	for _, s := range strides {
		offset := s.t - first%s.p
		for t := uint(min(offset, offset+s.p)); t < uint(len(rest)); t += uint(s.p) {
			n, e := rest[t]*s.inverse, uint16(1)
			for ; n*s.inverse <= s.limit; e++ {
				n *= s.inverse
			}
			rest[t] = n
			hits = append(hits, Hit{s.p, uint16(t), e})
		}
	}
	b.Hits = hits
}

func (b *Block) divideLarge(marks []Hit) {
	from := len(b.Hits)
	b.Hits = append(b.Hits, marks...)
	for i := range b.Hits[from:] {
		hit := &b.Hits[from+i]
		p := uint64(hit.P)
		inverse := arith.InvWord(p)
		n, e := b.Rest[hit.Term]*inverse, uint16(1)
		for ; ; e++ { // p | n exactly when (n·inverse)·p does not overflow
			if overflow, _ := bits.Mul64(n*inverse, p); overflow != 0 {
				break
			}
			n *= inverse
		}
		b.Rest[hit.Term], hit.E = n, e
	}
}
