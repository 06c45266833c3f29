package sieve

import (
	"context"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// A root says that p divides n(t) for t ≡ t[0] and t ≡ t[1] mod p. The two are equal if p | M.
type root struct {
	p uint32
	t [2]uint32
}

// A stride is one progression of a prime below BlockLen.
type stride struct {
	p, t           uint32
	inverse, limit uint64 // p | n exactly when n·inverse ≤ limit, and then n·inverse = n/p
}

// appendRoots appends the roots of those primes, all above 7, that divide some n(t).
func (q Sequence) appendRoots(dst []root, primes []uint32) []root {
	var inverses [16]uint64 // Step | 1 + p·inverses[p mod Step]
	step := uint32(q.Step)
	for r := range step {
		inverse, _ := arith.InvMod(uint64(r), uint64(step))
		inverses[r] = uint64(step) - inverse
	}
	var sqrts, split [sqrtGroup]uint32
	for group := range slices.Chunk(primes, sqrtGroup) {
		squareRoots(sqrts[:], group, q.M)
		count := 0
		for i, p := range group {
			r := sqrts[i]
			split[count], sqrts[count] = p, r
			count += int(^r >> 31) // 0 for noRoot
		}
		for i, prime := range split[:count] {
			// t = (±r − Start)/Step, with a multiple of p above 2^31 to keep it positive.
			p, r := uint64(prime), uint64(sqrts[i])
			inverse, base := (1+p*inverses[prime%step])/uint64(step)%p, uint64(int64(p<<28)-q.Start)%p+p
			dst = append(dst, root{prime, [2]uint32{uint32((base + r) * inverse % p), uint32((base - r) * inverse % p)}})
		}
	}
	return dst
}

func newStride(p, t uint32) stride {
	return stride{p, t, arith.InvWord(uint64(p)), math.MaxUint64 / uint64(p)}
}

// strides lists the progressions of the odd primes below bound, by rising prime.
func (q Sequence) strides(bound uint64) []stride {
	primes := arith.AppendPrimes(nil, 11, bound)
	list := make([]stride, 0, 2*len(primes)+6)
	for _, p := range [...]uint32{3, 5, 7} { // they may divide N or Step, so try each class
		for t := range p {
			if q.signed(int(t))%int64(p) == 0 {
				list = append(list, newStride(p, t))
			}
		}
	}
	for _, r := range q.appendRoots(make([]root, 0, len(primes)), primes) {
		first := newStride(r.p, r.t[0])
		list = append(list, first)
		if first.t = r.t[1]; r.t[1] != r.t[0] {
			list = append(list, first)
		}
	}
	return list
}

// largeRoots finds the roots of the primes from BlockLen to bound, in groups.
func (q Sequence) largeRoots(ctx context.Context, bound uint64, threads int) ([][]root, error) {
	if bound <= BlockLen {
		return nil, nil
	}
	span := min(max(bound/uint64(16*threads), 1<<14), 1<<20)
	groups := make([][]root, (bound-BlockLen+span-1)/span)
	scratch := make([]struct {
		primes []uint32
		roots  []root
	}, threads)
	return groups, job.For(ctx, threads, len(groups), func(worker, i int) error {
		s, from := &scratch[worker], BlockLen+uint64(i)*span
		s.primes = arith.AppendPrimes(slices.Grow(s.primes[:0], int(span/8)), from, min(from+span, bound))
		s.roots = q.appendRoots(slices.Grow(s.roots[:0], len(s.primes)), s.primes)
		groups[i] = slices.Clone(s.roots)
		return nil
	})
}
