package padic

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
)

// Times on one thread, which BenchmarkSum compares with the truth. These are for interpolation.
const (
	leastValueSeconds = 30e-6 // what planning and checking add to the time of any exact value
	keptValueSeconds  = 1e-6  // a value that is already known
	reduceSeconds     = 2e-9  // for each word of a value and each word of the modulus
	binomialSeconds   = 2e-6  // a binomial coefficient, besides its products
)

// The times of the defining sum.
const (
	tablingStartSeconds, stageStartSeconds, walkingStartSeconds = 2e-6, 1e-6, 20e-6

	signSeconds       = 3e-9   // to list one value of ψ
	lookUpSeconds     = 4e-9   // to read it
	strideByteSeconds = 0.2e-9 // more, for each byte of a cache line that is passed over, if ψ leaves the cache
	freshByteSeconds  = 3e-9   // a byte of fresh memory for the moments
	missSeconds       = 60e-9  // to fetch a row of moments from main memory
	oneDigitSeconds   = 6e-9   // a term of walkModuloP, and as much again if its moment is not in the cache
	stretchSeconds    = 0.01   // the size of a thread's task
)

// The times of the series in Bernoulli numbers.
const (
	seriesStartSeconds = 300e-6
	planningSeconds    = 1e-3 // to estimate the series and interpolation
	coefficientSeconds = 4e-6 // a coefficient, besides its products
	primeSeconds       = 5e-6 // the power of a prime, likewise
	classSeconds       = 2e-6 // a class, likewise

	hornerSeconds, hornerWordSeconds = 30e-9, 1.2e-9 // a step of Horner's rule, and each word of it

	spareWords = 16 // how far Horner's rule outgrows the modulus before it reduces
)

// The times of arithmetic on residues that fit a word, and on longer ones.
const (
	shortAddSeconds, shortMulSeconds = 1e-9, 5e-9

	longAddSeconds, addWordSeconds = 20e-9, 1.5e-9
	longMulSeconds                 = 90e-9  // to start a product and its reduction
	scaleWordSeconds               = 5e-9   // for each word, if the other factor is a word
	mulWordSeconds                 = 15e-9  // for each word, if both are long
	mulPairSeconds                 = 1.5e-9 // and for each pair of words
)

// cacheBytes is about what the second-level cache holds.
const cacheBytes = 1 << 20

// prices are the seconds of each operation on residues, and the bytes of a residue. long is mul on
// big integers, whatever the size.
type prices struct{ add, scale, mul, long, bytes float64 }

func newPrices(p uint64, digits int) prices {
	size := float64(digits) * math.Log2(float64(p))
	words := math.Ceil(size / 64)
	long := longMulSeconds + words*(mulWordSeconds+mulPairSeconds*min(words, 6*math.Sqrt(words)))
	if size < 63 {
		return prices{add: shortAddSeconds, scale: shortMulSeconds, mul: shortMulSeconds, long: long, bytes: 8}
	}
	return prices{add: longAddSeconds + addWordSeconds*words, scale: longMulSeconds + scaleWordSeconds*words, mul: long, long: long, bytes: 80 + 8*words}
}

// series is the cost of count binomial coefficients and of as many finite differences.
func (p prices) series(count int) job.Cost {
	n := float64(count)
	return job.Cost{Seconds: n*(binomialSeconds+12*p.long) + n*n/2*p.add, Bytes: n * (100 + 6*p.bytes)}
}

// estimate is the cost of the sum. It also sets the seconds of the stages.
func (s *sum) estimate(j job.Job) job.Cost {
	price := newPrices(s.P, s.digits)
	n, period, classes := float64(s.n), float64(s.period), float64(s.classes())
	lookUp := lookUpSeconds // of ψ, at steps of q
	if period > cacheBytes {
		lookUp += min(float64(s.q), 64) * strideByteSeconds
	}
	s.tabling = tablingStartSeconds + period*(signSeconds+lookUp/2)
	s.passing = stageStartSeconds + period*(lookUp+n*price.add) + n*min(n/4, period/2)*price.mul
	s.converting = stageStartSeconds + classes*n*(n*price.scale+2*price.mul+freshByteSeconds*price.bytes)
	each, miss := (n+3)*(price.scale+price.mul), missSeconds
	if s.oneDigit() {
		each, miss = oneDigitSeconds, oneDigitSeconds
	}
	if classes*n*price.bytes > cacheBytes {
		each += miss
	}
	s.walking = walkingStartSeconds + float64(s.q/2)*each
	cost := job.Cost{Seconds: s.seconds(), Bytes: 2*period + classes*n*price.bytes}
	// The first stages run on one thread, and an estimate is shared among all.
	cost.Seconds += (s.tabling + 2*s.passing) * (1/j.Elapsed(1) - 1)
	cost.Seconds += 3 * n * price.series(1).Seconds
	return cost
}

// classesCost is the part of the series that grows with F. It also sets the seconds of those stages.
func (s *bernoulliSeries) classesCost() job.Cost {
	price, period := newPrices(s.P, s.wide), float64(s.period)
	primes, classes := period/max(math.Log(period)-1, 1), float64(arith.Totient(s.period))
	products := 1.5 * float64(s.w.minus(s.last).k.BitLen()) // long ones, for each prime
	if !s.w.isInteger() {
		products = 6 + 2*float64(s.w.fractionBits()) + 3*math.Log2(float64(s.P))
	}
	if s.w.kappa.Sign() == 0 {
		products += 2 * math.Sqrt(8*price.bytes)
	}
	s.raising = primes * (primeSeconds + products*price.long)
	s.adding = classes * (classSeconds + 3*price.long + float64(s.last/2)*(hornerSeconds+hornerWordSeconds*price.bytes/8))
	return job.Cost{Seconds: seriesStartSeconds + s.raising + s.adding, Bytes: primes * (100 + 2*price.bytes)}
}

// estimate is the cost of the series. It also sets the seconds of the stages.
func (s *bernoulliSeries) estimate(j job.Job) job.Cost {
	price, count := newPrices(s.P, s.wide), float64(s.last/2)
	zetas := euler.OddZetasCost(j, s.last/2)
	s.listing = zetas.Seconds
	s.reducing = count * (coefficientSeconds + 1.5*price.long + 8*price.scale)
	if s.w.fractionBits() > 64 {
		s.reducing += 2 * count * price.scale * float64(s.w.fractionBits()/64)
	}
	return s.classesCost().Plus(zetas).Plus(job.Cost{Seconds: s.reducing, Bytes: 4 * count * price.bytes})
}

func (in *interpolation) valueCost(k arith.Weight) job.Cost {
	if !in.needs(k) {
		return job.Cost{Seconds: keptValueSeconds}
	}
	var cost job.Cost
	if in.byResidue(k) {
		cost = in.request.CostMod(in.D, k, in.modulus)
	} else {
		cost = in.request.Cost(in.D, k)
	}
	reducing := max(lvalue.Log2Bound(in.D, k), 0) / 64 * float64(len(in.modulus.Bits())) * reduceSeconds
	cost.Seconds += leastValueSeconds + reducing
	return cost
}

// Joint sums are not even planned against values that take less than this each.
const leastJointSeconds = 200e-6
