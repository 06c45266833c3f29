package arith

import (
	"encoding/binary"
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
	buffer := make([]byte, min(primeSegment, (to-from+1)/2)+8)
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
		binary.LittleEndian.PutUint64(buffer[count:], 0x0101010101010101)
		dst = appendUnmarked(dst, buffer[:(count+7)&^7], start)
	}
	return dst
}

// appendUnmarked packs the marks, eight at a time, into words first, so that it branches once a prime.
func appendUnmarked(dst []uint32, marks []byte, start uint64) []uint32 {
	for ; len(marks) > 0; start += 128 {
		var unmarked uint64
		for at := 0; at < 64 && len(marks) > 0; at, marks = at+8, marks[8:] {
			// The product gathers the low bits of the eight bytes in its top byte.
			unmarked |= (binary.LittleEndian.Uint64(marks) ^ 0x0101010101010101) * 0x0102040810204080 >> 56 << at
		}
		for ; unmarked != 0; unmarked &= unmarked - 1 {
			dst = append(dst, uint32(start)+2*uint32(bits.TrailingZeros64(unmarked)))
		}
	}
	return dst
}
