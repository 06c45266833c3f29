package general

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// valueBits is about the length of a coefficient of d·L(χ, 1−k).
func valueBits(q problem) float64 { return max(lvalue.Log2Scale(q.Chi.Conductor(), q.K), 0) + 64 }

// log2Gamma is log2 |Γ(x)|.
func log2Gamma(x float64) float64 {
	logGamma, _ := math.Lgamma(x)
	return logGamma / math.Ln2
}

func bitLength(n uint64) int { return bits.Len64(n) }

// Times in seconds on one thread. BenchmarkEstimates compares the estimates that they give with the truth.
const (
	addCallSeconds, addWordSeconds = 11e-9, 0.55e-9 // a pass over a big.Int: the call, and each word
	mulCallSeconds, mulWordSeconds = 22e-9, 0.65e-9 // a schoolbook product: the call, and each pair of words
	ballCallSeconds                = 400e-9         // the allocations and bounds of a product of balls
	allocationSeconds              = 100e-9         // a new big.Int
	fractionSeconds                = 300e-9         // a new big.Rat

	classCallSeconds, classBitSeconds = 30e-9, 4e-9 // χ(n): the call, and each bit of the conductor
	classSieveSeconds                 = 8e-9        // χ(n) from the values at the factors of n

	thetaTermSeconds = 0.3e-6 // a term of θ that is found alone, without its products
	momentSeconds    = 5e-9   // the choice of the moments that a number adds to

	cachedBits         = 1 << 21  // of a table that stays in the cache
	uncachedBitSeconds = 0.008e-9 // reading a larger table
	freshBitSeconds    = 0.05e-9  // touching new memory

	eulerPrimeSeconds    = 0.15e-6 // sieving a prime and adding its term
	eulerSquaringSeconds = 25e-9   // each step of its power, without the product

	directUnitSeconds        = 15e-9  // listing a unit
	directCoefficientSeconds = 0.3e-6 // a coefficient of the Bernoulli polynomial, without its product

	recursionUnitSeconds                        = 8e-9         // listing a unit
	recursionPowerSeconds, recursionWordSeconds = 3e-9, 1.1e-9 // each power of a unit, and each word of the power
	recursionClassSeconds                       = 1e-6         // each class in a step of the recursion

	checkSeconds      = 50e-6  // the short Euler product of the check
	checkClassSeconds = 400e-9 // a root of unity times a coefficient
	checkTermSeconds  = 8e-9   // a term of a series in float64
	checkRootSeconds  = 25e-9  // a root of unity in float64
	maxCheckSeconds   = 0.03   // for one series of the check at all the exponents of an orbit

	eulerBatchSeconds, unitBatchSeconds = 0.03, 1e-3 // the work that a thread takes at once
)

// ballBytes is the memory of a ball without its words.
const ballBytes = 140

// addSeconds is the cost of one pass over a big.Int: a sum, a shift or a product by a word.
func addSeconds(bits float64) float64 { return addCallSeconds + bits/64*addWordSeconds }

// mulSeconds is the cost of a product of two big.Ints. The longer is taken in pieces as long as the shorter.
func mulSeconds(aBits, bBits float64) float64 {
	long, short := max(aBits, bBits)/64+1, min(aBits, bBits)/64+1
	if short < 30 {
		return mulCallSeconds + long*short*mulWordSeconds
	}
	return long / short * 1.3 * bigmath.Engine{}.MulSeconds(64*short)
}

// ballSeconds is the cost of a product of real balls.
func ballSeconds(bits float64) float64 {
	return ballCallSeconds + 4*addSeconds(bits) + mulSeconds(bits, bits)
}

// classSeconds is the cost of χ(n) beyond the sieved ones.
func classSeconds(chi *dirichlet.Character) float64 {
	return classCallSeconds + classBitSeconds*float64(bitLength(chi.Conductor()))
}

// farClassSeconds is the cost of χ(n) in a window beyond the sieved classes, where about one n in four is evaluated.
func farClassSeconds(chi *dirichlet.Character) float64 {
	return 2*classSieveSeconds + classSeconds(chi)/4
}

// classesSeconds is the cost of χ(n) for all n ≤ last.
func classesSeconds(j job.Job, chi *dirichlet.Character, last float64) float64 {
	distinct := min(last, float64(chi.Conductor()))
	sieved := min(distinct, dirichlet.MaxSieved)
	sieve := j.Serial(job.Cost{Seconds: sieved * (classSieveSeconds + classSeconds(chi)/math.Log(sieved+2))})
	return sieve.Seconds + (distinct-sieved)*farClassSeconds(chi)
}

// classesBytes is the memory of χ(n) for all n ≤ last.
func classesBytes(chi *dirichlet.Character, last float64) float64 {
	return 4 * min(last, float64(chi.Conductor()), dirichlet.MaxSieved)
}

// classSumsBytes is the memory of a classSums of so many terms. A sum with no term is only a header.
func classSumsBytes(j job.Job, order int, terms, bits float64) float64 {
	sums := float64(order * j.Threads)
	return 32*sums + min(sums, terms)*(cyclo.IntBytes(bits)-32)
}

// scratchBytes is what one thread needs for arithmetic on numbers of so many bits.
func scratchBytes(bits float64) float64 { return 64 * bits / 8 }
