package ntt

import (
	"math"

	"github.com/quadl/quadl/internal/job"
)

// The time of one level of a transform, for each word, with each kernel.
const (
	ifmaLevelSeconds     = 0.06e-9
	avx2LevelSeconds     = 0.12e-9
	neonLevelSeconds     = 0.25e-9
	portableLevelSeconds = 1.1e-9
	uncachedLevelSeconds = 0.1e-9 // more, for each level that does not fit the second-level cache
)

// Other times on one thread.
const (
	transformStartSeconds = 60e-9
	productStartSeconds   = 1e-6
	quotientStartSeconds  = 20e-6
	resultWordSeconds     = 4e-9 // to make a word of a product from its residues
	bufferWordSeconds     = 5e-9 // to fill fresh memory, for each term and prime
)

// Seconds estimates one Forward or Inverse for n coefficients on one thread. A Mul takes about half.
func Seconds(kernel job.Kernel, n int) float64 {
	levels := math.Log2(float64(Size(n)))
	return transformStartSeconds + float64(spectrumWords(n))*(levels*loopsOf(kernel.Resolve()).seconds+max(levels-17, 0)*uncachedLevelSeconds)
}

// IntegersCost estimates Integers for a product of so many words.
func IntegersCost(kernel job.Kernel, words int) job.Cost {
	return job.Cost{Seconds: 12*Seconds(kernel, words) + resultWordSeconds*float64(words), Bytes: 4 * 8 * float64(Size(words))}
}

// ProductCost estimates Product for factors of n terms.
func ProductCost(j job.Job, m uint64, n int) job.Cost {
	primes, length := primesFor(m, n), float64(n)
	if primes > 3 {
		half := ProductCost(j, m, n/2)
		return job.Cost{Seconds: 3.5 * half.Seconds, Bytes: 2*half.Bytes + 8*length}
	}
	buffers := float64(max(primes, 1))
	return job.Cost{
		Seconds: productStartSeconds + buffers*3.5*Seconds(j.Kernel, 2*n) + length*(resultWordSeconds+bufferWordSeconds*buffers),
		Bytes:   8 * (length + (buffers+1)*float64(Size(2*n))),
	}
}

// QuotientCost estimates Quotient or Reciprocal to n terms.
func QuotientCost(j job.Job, m uint64, n int) job.Cost {
	half := ProductCost(j, m, n/2+1)
	return job.Cost{Seconds: quotientStartSeconds + 5.5*half.Seconds, Bytes: 2*half.Bytes + 24*float64(n)}
}
