package forms

import (
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// At k = 2 the only bracket sum is Σ σ_1(n). As σ_1(n) < 8n fits a word, it is taken exactly, with no
// program and no ring.

func (s Shape) isSigmaOne() bool { return s.K == 2 && s.Function == Sigma }

// A doubleWord is high·2^64 + low.
type doubleWord struct{ high, low uint64 }

func (a doubleWord) plus(b doubleWord) doubleWord {
	low, carry := bits.Add64(a.low, b.low, 0)
	return doubleWord{a.high + b.high + carry, low}
}

// sigmaSums is Sums at k = 2.
func sigmaSums(j job.Job, rings []*Brackets, seq sieve.Sequence) ([][]residue.Vec, error) {
	var total doubleWord
	var lock sync.Mutex
	err := seq.Factor(j, func(_ int, block *sieve.Block) error {
		part := sumSigmas(block)
		if part = part.plus(part); seq.S(block.First) == 0 { // every other s stands for −s too
			low, borrow := bits.Sub64(part.low, block.Smooth[0], 0)
			part = doubleWord{part.high - borrow, low}
		}
		j.Advance(float64(len(block.Values)) / float64(seq.Len))
		lock.Lock()
		defer lock.Unlock()
		total = total.plus(part)
		return nil
	})
	if err != nil {
		return nil, err
	}
	rows := make([][]residue.Vec, len(rings))
	for i, b := range rings {
		ring := b.ring
		sum := ring.Plus(ring.Times(ring.Uint(2*total.high), ring.Uint(1<<63)), ring.Uint(total.low))
		if b.weights != nil {
			sum = ring.Times(sum, b.weights[0])
		}
		rows[i] = []residue.Vec{sum}
	}
	return rows, nil
}

// sumSigmas leaves σ_1 of each value in the block's Smooth, and returns their sum.
func sumSigmas(block *sieve.Block) (total doubleWord) {
	sigmas, known := (*array)(block.Smooth[:sieve.BlockLen]), smoothSigmas()
	for i, a := range block.Smooth {
		odd := a >> (bits.TrailingZeros64(a|1<<63) & 63)
		if sigmas[i] = 2*(a&-a) - 1; odd/2 < uint64(len(known)) {
			sigmas[i] *= uint64(known[odd/2])
		} else {
			sigmas[i] *= smoothSigma(odd)
		}
	}
	for _, hit := range block.Hits {
		factor := uint64(hit.P) + 1
		for e := hit.E; e > 1; e-- {
			factor = factor*uint64(hit.P) + 1
		}
		sigmas[hit.Term%sieve.BlockLen] *= factor
	}
	for i, rest := range block.Rest {
		sigmas[i] *= rest + (1-rest)>>63
		total = total.plus(doubleWord{low: sigmas[i]})
	}
	return total
}

// smoothSigma is σ_1 of an odd number whose primes are those of Block.Smooth.
func smoothSigma(a uint64) uint64 {
	sigma := uint64(1)
	for _, p := range oddSmoothPrimes {
		factor := uint64(1)
		for ; a%p == 0; a /= p {
			factor = factor*p + 1
		}
		sigma *= factor
	}
	return sigma
}

// smoothSigmas holds smoothSigma(a) at a/2, for the a that can occur.
var smoothSigmas = sync.OnceValue(func() *[1 << 13]uint16 {
	known := new([1 << 13]uint16)
	var fill func(a uint64, primes []uint64)
	fill = func(a uint64, primes []uint64) {
		known[a/2] = uint16(smoothSigma(a)) // below 3a
		for i, p := range primes {
			if a*p/2 < uint64(len(known)) {
				fill(a*p, primes[i:])
			}
		}
	}
	fill(1, oddSmoothPrimes[:])
	return known
})
