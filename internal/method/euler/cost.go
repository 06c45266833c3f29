package euler

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// The times here are fitted to one Zen 5 core. BenchmarkEstimates and BenchmarkValues show how well.
const (
	threadSeconds   = 100e-6 // the work for which a thread is worth waking
	searchedSeconds = 150e-6 // a shorter product is not worth the search for a mix with congruences
	reportSeconds   = 1e-3   // the work between two reports of progress
)

// The times of the product, besides its long multiplications.
const (
	shortStartSeconds, shortCutoffSeconds = 800e-9, 9e-9 // a short product, and each integer up to its cutoff

	constantStartSeconds = 4e-6
	piBitSeconds         = 3e-9
	factorSeconds        = 6e-9   // for each factor of (k−1)!
	longTermSeconds      = 400e-9 // to start a term of longPowers
)

// The times of the congruences (BenchmarkResidue).
const (
	voronoiStartSeconds, voronoiPowerSeconds = 500e-9, 60e-9 // the second is for each residue modulo ℓ
	symbolSeconds, symbolBitSeconds          = 5e-9, 2e-9    // χ(r), and each bit of F

	partialSumsStartSeconds, partialSumSeconds = 500e-9, 4e-9 // the second is for each value of G

	residueStartSeconds                  = 1e-6
	columnSeconds                        = 20e-9          // to prepare a row and a column
	entrySeconds                         = 0.6e-9         // to make an entry of a look-up
	mulxStepSeconds, portableStepSeconds = 0.5e-9, 1.3e-9 // to use one
	missSeconds                          = 1e-9           // the unit of what a step or a value of G takes more as G leaves the caches
)

// The times of a descent, besides its long multiplications.
const (
	firstTermSeconds                    = 1e-6
	rungSeconds, rungBitSeconds         = 12e-6, 1e-9    // a value, and each of its bits
	nextTermSeconds, nextTermBitSeconds = 30e-9, 0.02e-9 // to add a term and take it down, and each of its bits
)

// chainTimes are the seconds of one term by a chain: once, and for each step; and the same for each
// limb, and each pair of limbs.
type chainTimes struct{ start, limb, step, stepLimb, stepPair float64 }

var (
	wordTimes   = chainTimes{50e-9, 4e-9, 2e-9, 3.2e-9, 0.13e-9}
	doubleTimes = chainTimes{30e-9, 1e-9, 2e-9, 0.5e-9, 0.035e-9}
	ifmaTimes   = chainTimes{14e-9, 0.6e-9, 1.5e-9, 0.26e-9, 0.0094e-9}
)

// seconds is for a term of so many limbs, where p^k is so many times as long as a seed. Each step
// doubles the exponent.
func (t *chainTimes) seconds(limbs, seeds float64) float64 {
	steps := float64(bits.Len(uint(seeds)))
	return t.start + t.limb*limbs + steps*(t.step+limbs*(t.stepLimb+t.stepPair*limbs))
}

// cost is that of nearestInteger. It supposes that the factors of a short product are already kept,
// and that a long one has to compute π.
func (p *plan) cost() job.Cost {
	length := float64(p.bits)
	if p.isShort() {
		return job.Cost{Seconds: shortStartSeconds + shortCutoffSeconds*float64(p.cutoff) + 12*p.engine().MulSeconds(length), Bytes: p.logSize}
	}
	head := math.Sqrt(float64(p.cutoff))
	head /= max(math.Log(head)-1, 1)
	factorial := float64(p.k) * math.Log2(float64(p.k))
	return job.Cost{
		Seconds: p.constantSeconds() + p.primeSeconds(p.cutoff) + p.finishSeconds(),
		// π's series and the transforms' buffers take most.
		Bytes: (length*(50+head+35*float64(p.Threads))+20*factorial+4*p.logSize)/8 + 1e6*float64(p.Threads),
	}
}

// constantSeconds is for C: π, two powers and the factorial.
func (p *plan) constantSeconds() float64 {
	length, k := float64(p.bits), float64(p.k)
	product := p.engine().MulSeconds(length)
	pi := piBitSeconds*length + product*max(2.5*math.Log2(length)-20, 10)
	powers := p.powerSeconds(length, k*length) + p.powerSeconds(length, k*math.Log2(float64(p.d.Abs())))
	logK := math.Log2(k)
	factorial := p.engine().MulSeconds(k*logK/2)*logK/3 + factorSeconds*k
	return constantStartSeconds + pi + powers + factorial + 9*product
}

// finishSeconds is for multiplying out P, and for the product by S/P.
func (p *plan) finishSeconds() float64 {
	return p.engine().MulSeconds(float64(p.bits)) * (5 + math.Sqrt(float64(p.cutoff))/20)
}

// powerSeconds is for the first bits of a power whose exact length is given.
func (p *plan) powerSeconds(bits, exactBits float64) float64 {
	if exactBits < bits {
		return 0.6 * p.engine().MulSeconds(exactBits)
	}
	return 0.75 * p.engine().MulSeconds(bits) * (0.8 + math.Log2(exactBits/bits))
}

// primeSeconds is for the terms of the primes up to a limit: ∫ termSeconds dt/ln t, by the midpoint
// rule after t = 2 + (limit−2)·s³.
func (p *plan) primeSeconds(limit uint64) float64 {
	const points = 10
	span, sum := max(float64(limit)-2, 1), 0.0
	for i := range points {
		s := (float64(i) + 0.5) / points
		t := 2 + span*s*s*s
		logT := math.Log(t)
		sum += p.termSeconds(t, logT) * 3 * s * s / (logT + 0.2)
	}
	return sum * span / points
}

// termSeconds is for one term p^−k, by the route that its length gives it.
func (p *plan) termSeconds(prime, logPrime float64) float64 {
	log2Prime := logPrime / math.Ln2
	length, exactBits := max(p.termBits(log2Prime), 0), float64(p.k)*log2Prime
	if length > p.chainBits() {
		division := 2 * p.engine().MulSeconds(length) * min(exactBits/length+0.3, 1)
		if length > 64*200 && p.hasLanes() { // by Newton's iteration
			division *= 1.5
		}
		return longTermSeconds + p.powerSeconds(length, exactBits) + division
	}
	if !p.hasLanes() {
		return wordTimes.seconds(length/64+1.5, exactBits/64)
	}
	// A lane has the precision of the first prime in its group.
	length += float64(p.k) * min(5*logPrime/prime, log2Prime-1)
	if p.Kernel.Doubles() {
		return doubleTimes.seconds(length/43+2, exactBits/41)
	}
	return ifmaTimes.seconds(length/52+2.5, exactBits/50)
}

// threadsFor is the threads that are worth waking for so much work.
func (p *plan) threadsFor(seconds float64) int { return min(p.Threads, 1+int(seconds/threadSeconds)) }

func (p *plan) voronoiSeconds() float64 {
	f := float64(p.d.Abs())
	return f*(symbolSeconds+symbolBitSeconds*math.Log2(f)) + voronoiPowerSeconds*float64(firstModulus(p.k)) + voronoiStartSeconds
}

// stepSeconds is the time of one look-up.
func stepSeconds(hasMULX bool) float64 {
	if hasMULX {
		return mulxStepSeconds
	}
	return portableStepSeconds
}

func (p *plan) partialSumsSeconds() float64 {
	f := float64(p.d.Abs())
	return partialSumsStartSeconds + f*(partialSumSeconds+missSeconds*min(f/4e6, 4))
}

// lowBitsCost estimates the residues for a radius of so many bits, and their combination.
func (p *plan) lowBitsCost(radiusBits float64) job.Cost {
	length, f := max(radiusBits, 0)+spareBits, float64(period(p.d))
	largest := length*math.Ln2 + 2*math.Sqrt(length) + 50 // θ(x) is near x
	if f > maxConductor || largest > 0.9*float64(modulusLimit(p.d)) {
		return job.Cost{Seconds: math.Inf(1)}
	}
	mean := largest / 2
	m := doublings(p.hasMULX(), f, math.Sqrt(f), mean)
	steps := mean / 2 / float64(m)
	each := residueStartSeconds + columnSeconds*math.Sqrt(steps) + steps*(stepSeconds(p.hasMULX())+missSeconds*min(f/4e5, 2.5+f/4e6, 12))
	if m > 1 {
		each += entrySeconds * f * float64(uint64(1)<<m+6*m)
	}
	tree := p.engine().MulSeconds(length/2) * 8 * math.Log2(length/64+1)
	return job.Cost{
		Seconds: p.partialSumsSeconds() + each*largest/(math.Log(largest)-1) + tree,
		Bytes:   5*f + 16*length + 50e3*float64(p.Threads),
	}
}

// cost estimates values, but for the memory of its results. It is +Inf where a descent is out of place.
func (s descent) cost(j job.Job, d arith.Discriminant) job.Cost {
	const maxTerms = 1 << 22
	low, p := newPlan(j, d, s.first), newPlan(j, d, s.last)
	cutoff := max(low.cutoffFor(descentGuardBits), p.cutoffFor(descentGuardBits))
	if cutoff > 2*maxTerms || 2*uint64(s.last)+2000 > modulusLimit(d) {
		return job.Cost{Seconds: math.Inf(1)}
	}
	p.cut(uint64(cutoff), descentGuardBits)
	middle, count := (s.first+s.last)/2, float64(s.last-s.first)/2+1
	length, termBits := lvalue.Log2Bound(d, middle)+200, 1.44*float64(middle)+400
	start := p.constantSeconds() + cutoff/2*(firstTermSeconds+3*p.engine().MulSeconds(2*float64(s.last)))
	each := rungSeconds + 2*p.engine().MulSeconds(length) + rungBitSeconds*length + cutoff/2*(nextTermSeconds+nextTermBitSeconds*termBits)
	return job.Cost{
		Seconds: start + count*each,
		Bytes:   cutoff/2*(150+float64(s.last)/4) + 400*count + 20*p.logSize,
	}
}
