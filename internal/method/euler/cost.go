package euler

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
)

// The times here are fitted to one Zen 5 core. BenchmarkEstimates and BenchmarkValues show how well.
const nanosecond = 1e-9

// cost is that of nearestInteger. It supposes that the factors of a short product are already kept,
// and that a long one has to compute π.
func (p *plan) cost() job.Cost {
	length := float64(p.bits)
	if p.isShort() {
		return job.Cost{Seconds: nanosecond*(800+9*float64(p.cutoff)) + 12*p.engine().MulSeconds(length), Bytes: p.logSize}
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
	pi := nanosecond*3*length + product*max(2.5*math.Log2(length)-20, 10)
	powers := p.powerSeconds(length, k*length) + p.powerSeconds(length, k*math.Log2(float64(p.d.Abs())))
	logK := math.Log2(k)
	factorial := p.engine().MulSeconds(k*logK/2)*logK/3 + 6*nanosecond*k
	return 4000*nanosecond + pi + powers + factorial + 9*product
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
		return 400*nanosecond + p.powerSeconds(length, exactBits) + division
	}
	if !p.hasLanes() {
		n, steps := length/64+1.5, float64(bits.Len(uint(exactBits/64)))
		return nanosecond * (50 + 4*n + steps*(2+n*(3.2+0.13*n)))
	}
	// A lane has the precision of the first prime in its group.
	length += float64(p.k) * min(5*logPrime/prime, log2Prime-1)
	if p.Kernel.Doubles() {
		n, steps := length/43+2, float64(bits.Len(uint(exactBits/41)))
		return nanosecond * (30 + n + steps*(2+n*(0.5+0.035*n)))
	}
	n, steps := length/52+2.5, float64(bits.Len(uint(exactBits/50)))
	return nanosecond * (14 + 0.6*n + steps*(1.5+n*(0.26+0.0094*n)))
}
