package arith

import (
	"math/bits"
	"slices"
	"sync"
)

const (
	primeSegment = 1 << 15 // odd numbers sieved at once: a byte each, in the first-level cache
	cachedPrimes = 1 << 14
)

var smallOddPrimes = sync.OnceValue(func() []uint32 { return sievePrimes(nil, 3, cachedPrimes) })

// AppendPrimes appends the primes p with from ≤ p < to ≤ 2^32, rising.
func AppendPrimes(dst []uint32, from, to uint64) []uint32 {
	if from <= 2 && to > 2 {
		dst = append(dst, 2)
	}
	from = max(from, 3)
	if from >= to {
		return dst
	}
	if to > cachedPrimes {
		return sievePrimes(dst, from, to)
	}
	small := smallOddPrimes()
	first, _ := slices.BinarySearch(small, uint32(from))
	end, _ := slices.BinarySearch(small, uint32(to))
	return append(dst, small[first:end]...)
}

func sievePrimes(dst []uint32, from, to uint64) []uint32 {
	var sievers []uint32
	if root := Isqrt(to - 1); root >= 3 {
		sievers = sievePrimes(nil, 3, root+1)
	}
	var buffer [primeSegment + 8]byte
	for start := from | 1; start < to; start += 2 * primeSegment {
		count := min(primeSegment, (to-start+1)/2)
		composite := buffer[:count] // composite[i] is about start + 2i
		clear(composite)
		for _, siever := range sievers {
			p := uint64(siever)
			first := max(p, (start+p-1)/p|1) * p
			for i := (first - start) / 2; i < count; i += p {
				composite[i] = 1
			}
		}
		dst = appendUnmarked(dst, composite, start)
	}
	return dst
}

// appendUnmarked packs the marks into words first, so that it branches once a prime.
func appendUnmarked(dst []uint32, marks []byte, start uint64) []uint32 {
	for ; len(marks) > 0; start += 128 {
		group := marks[:min(64, len(marks))]
		marks = marks[len(group):]
		var unmarked uint64
		for i := len(group) - 1; i >= 0; i-- {
			unmarked = unmarked<<1 | uint64(group[i]^1)
		}
		for ; unmarked != 0; unmarked &= unmarked - 1 {
			dst = append(dst, uint32(start)+2*uint32(bits.TrailingZeros64(unmarked)))
		}
	}
	return dst
}
