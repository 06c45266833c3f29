package euler

import (
	"math"
	"math/bits"
)

// EncloseSeconds estimates the processor time of Enclose.
func EncloseSeconds(q Job, cutoff uint64) float64 {
	if q.validate() != nil {
		return math.Inf(1)
	}
	p := newPlan(q)
	p.cutAt(cutoff)
	return p.seconds()
}

// ValueSeconds estimates the processor time of Value. It is +Inf where Value is out of reach.
func ValueSeconds(q Job) float64 {
	if q.validate() != nil {
		return math.Inf(1)
	}
	p := newPlan(q)
	if !p.cutForValue() {
		return math.Inf(1)
	}
	congruence := 15*float64(q.D.Abs()) + 30*float64(firstModulus(q.K)) + 500
	return p.seconds() + nanosecond*congruence
}

// The constants below are fitted to one Zen 5 core; BenchmarkEstimates shows how well.
const nanosecond = 1e-9

// seconds supposes that a short product finds its table, and that a long one has to compute π.
func (p *plan) seconds() float64 {
	product, k := p.engine().MulSeconds(float64(p.bits)), float64(p.K)
	if p.tabled() {
		return nanosecond*(800+9*float64(p.cutoff)) + 12*product
	}
	logK := math.Log2(k)
	pi := nanosecond*3*float64(p.bits) + 20*product
	powers := p.powerSeconds(float64(p.bits), k*float64(p.bits)) +
		p.powerSeconds(float64(p.bits), k*math.Log2(float64(p.D.Abs())))
	factorial := p.engine().MulSeconds(k*logK/2)*3 + 6*nanosecond*k
	crossProducts := product * math.Sqrt(float64(p.cutoff)) / 20
	return 4000*nanosecond + pi + powers + factorial + 14*product + crossProducts + p.primeSeconds(p.cutoff)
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

func (p *plan) termSeconds(prime, logPrime float64) float64 {
	log2Prime := logPrime / math.Ln2
	length, exactBits := max(p.termBits(log2Prime), 0), float64(p.K)*log2Prime
	if length > p.chainBits() {
		division := 2 * p.engine().MulSeconds(length) * min(exactBits/length+0.3, 1)
		if p.hasLanes() {
			division *= 2
		}
		return 400*nanosecond + p.powerSeconds(length, exactBits) + division
	}
	if !p.hasLanes() {
		n, steps := length/64+1.5, float64(bits.Len(uint(exactBits/64)))
		return nanosecond * (50 + 4*n + steps*(2+n*(3.2+0.13*n)))
	}
	// A lane has the precision of the first prime in its group.
	length += float64(p.K) * min(5*logPrime/prime, log2Prime-1)
	n, steps := length/52+2.5, float64(bits.Len(uint(exactBits/50)))
	return nanosecond * (14 + 0.6*n + steps*(1.5+n*(0.26+0.0094*n)))
}
