package euler

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
)

// The product of the moduli exceeds the radius by spareBits. A wrong residue or a wrong enclosure shows in those bits.
const spareBits = 64

// valueWithCongruences is L from an enclosure and from residues modulo small primes. The two owe
// nothing to each other, and must agree in the spare bits.
func (p *plan) valueWithCongruences() (*big.Rat, error) {
	j, radius := p.Job, p.radiusBits()
	primes := p.moduli(radius + spareBits)
	j.Explain("the product up to %d gives all but %d bits, and congruences modulo %d primes give those", p.cutoff, radius, len(primes))
	top, low := p.cost().Seconds, p.lowBitsCost(float64(radius)).Seconds
	p.Job = j.Part(top / (top + low))
	center, _, err := p.nearestInteger()
	if err != nil {
		return nil, err
	}
	p.Job = j.Part(0.95 * low / (top + low))
	basis, residues, err := p.residues(primes)
	if err != nil {
		return nil, err
	}
	numerator, ok := basis.Nearest(residues, center, radius)
	if !ok {
		return nil, fault.Check("the Euler product for D = %d and k = %d disagrees with the congruences; please report this", p.d, p.k)
	}
	j.Reach(1)
	return new(big.Rat).SetFrac(numerator, p.den), nil
}

// moduli is the least primes that serve and have a product of over so many bits.
func (p *plan) moduli(productBits int) (primes []uint32) {
	missing, limit := float64(productBits), modulusLimit(p.d)
	for from := uint64(3); missing > 0 && from < limit; {
		to := min(from+uint64(0.75*missing)+100, limit)
		for _, ell := range arith.AppendPrimes(nil, from, to) {
			if missing > 0 && serves(p.d, p.k, uint64(ell)) {
				primes, missing = append(primes, ell), missing-math.Log2(float64(ell))
			}
		}
		from = to
	}
	return primes
}

// residues gives den·L modulo the primes, as many of them in each modulus of the basis as fit a word.
func (p *plan) residues(primes []uint32) (basis *crt.Basis, residues []uint64, err error) {
	var (
		moduli []uint64
		groups [][]uint32
		work   float64 // the sum of the primes
	)
	for len(primes) > 0 {
		count, product := 0, uint64(1)
		for ; count < len(primes) && bits.Len64(product)+bits.Len32(primes[count]) < 64; count++ {
			product, work = product*uint64(primes[count]), work+float64(primes[count])
		}
		moduli, groups, primes = append(moduli, product), append(groups, primes[:count]), primes[count:]
	}
	cost, start := p.lowBitsCost(p.logRadius).Seconds, p.partialSumsSeconds()
	sums, err := newPartialSums(p.Part(start/cost), p.d)
	if err != nil {
		return nil, nil, err
	}
	j := p.Part(1 - start/cost)
	j.Threads = p.threadsFor(cost - start)
	reducers, residues := make([]reducer, j.Threads), make([]uint64, len(moduli))
	err = j.For(1+len(moduli), func(worker, task int) error {
		if task == 0 {
			basis = crt.NewBasis(moduli)
			return nil
		}
		i, r, product := len(moduli)-task, &reducers[worker], uint64(1) // the costliest first
		r.partialSums, r.hasMULX = sums, p.hasMULX()
		for _, prime := range groups[i] {
			ell := uint64(prime)
			inverse, _ := arith.InvMod(product, ell)
			wanted := r.residue(p.k, ell) * arith.BigMod(p.den, ell)
			residues[i] += (wanted + ell - residues[i]%ell) % ell * inverse % ell * product
			product *= ell
			j.Advance(float64(ell) / work)
		}
		return nil
	})
	return basis, residues, err
}

func (p *plan) hasMULX() bool { return p.Kernel == job.IFMA || p.Kernel == job.AVX2 }

// cutCheapest plans the whole value, with or without congruences, and estimates it.
func (p *plan) cutCheapest() job.Cost {
	plain := job.Cost{Seconds: math.Inf(1)}
	if p.cutForValue() {
		plain = p.cost().Plus(job.Cost{Seconds: p.voronoiSeconds()})
	}
	if plain.Seconds < searchedSeconds || p.d.Abs() > maxConductor {
		return plain
	}
	mixed := *p
	mixed.lowBits = true
	mixed.cutAt(p.balancedCutoff())
	cost := mixed.cost().Plus(mixed.lowBitsCost(mixed.logRadius))
	if math.IsInf(cost.Seconds, 1) || !math.IsInf(plain.Seconds, 1) && job.Better(plain, cost) {
		return plain
	}
	*p = mixed
	return cost
}

// balancedCutoff is the cutoff at which the product and the congruences take least time together.
// The product's time is about proportional to its cutoff, and k more bits from congruences halve that.
func (p *plan) balancedCutoff() uint64 {
	whole := p.cutoffFor(0)
	congruences := func(halvings float64) float64 { return p.lowBitsCost(halvings * float64(p.k)).Seconds }
	low, high := max(math.Log2(whole/MaxCutoff), 0), math.Log2(whole/CheckCutoff)
	if congruences(high) < 1.1*p.partialSumsSeconds() { // further primes cost next to nothing
		return CheckCutoff
	}
	alone := *p
	alone.cutAt(uint64(min(whole, MaxCutoff)))
	product := alone.primeSeconds(alone.cutoff) / float64(alone.cutoff) * whole
	seconds := func(halvings float64) float64 { return product*math.Exp2(-halvings) + congruences(halvings) }
	for high-low > 0.2 { // the sum is convex
		if middle := (low + high) / 2; seconds(middle+0.1) < seconds(middle-0.1) {
			low = middle
		} else {
			high = middle
		}
	}
	return uint64(whole * math.Exp2(-low))
}
