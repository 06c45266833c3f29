package abelian

import (
	"cmp"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/ntt"
)

// Modulo a prime that has a root of unity z of order u, the norm of A(z) = Σ a_i z^i is the product of
// A(z^j) over the j prime to u. With T(t) = t(t−1)/2 we have ij = T(i+j) − T(i) − T(j), and so
//
//	A(z^j) = z^−T(j) · Σ_i (a_i·z^−T(i)) · z^T(i+j)       (Bluestein).
//
// The sums for all j are the middle of one product of polynomials. Both i and j are cut into blocks
// of half a transform's size. One block would often be fastest, but a prime must be 1 modulo both u
// and the size, and with a large size there are too few below 2^50.

// A chirp is what that computation needs to know, whatever the prime.
type chirp struct {
	order, size, block int
	factors            []arith.PrimePower // of the order
	triangular         []uint32           // T(t) mod u
	units              [][]uint32         // for each block of j, the offsets in it of the j prime to u
	shift              int                // −Σ T(j) mod u, over those j
}

func blockCount(n, block int) int { return (n + block - 1) / block }

// transformSize is the best size that leaves enough primes for a norm of so many bits, and the time
// of its transforms for one prime.
func transformSize(kernel job.Kernel, order int, normBits float64) (best int, seconds float64) {
	seconds = math.Inf(1)
	for size := ntt.Size(1); size <= ntt.Size(2*order); size *= 2 {
		primes := 0x1p50 / 35 / float64(cyclo.Degree(int(primeStep(order, size)))) // by the prime number theorem
		in, out := float64(blockCount(cyclo.Degree(order), size/2)), float64(blockCount(order, size/2))
		cost := (2*(in+out) - 1 + 0.7*in*out) * ntt.Seconds(kernel, size)
		if best == 0 || cost < seconds && primes > normBits/36+100 {
			best, seconds = size, cost
		}
	}
	return best, seconds
}

func newChirp(order, size int) *chirp {
	c := &chirp{order: order, size: size, block: min(order, size/2), factors: arith.Factor(uint64(order))}
	c.units = make([][]uint32, blockCount(order, c.block))
	c.triangular = make([]uint32, 2*len(c.units)*c.block)
	for t := 1; t < len(c.triangular); t++ {
		c.triangular[t] = uint32((int(c.triangular[t-1]) + t - 1) % order)
	}
	for j := range order {
		if arith.GCD(uint64(j), uint64(order)) == 1 {
			c.units[j/c.block] = append(c.units[j/c.block], uint32(j%c.block))
			c.shift = (c.shift + order - int(c.triangular[j])) % order
		}
	}
	return c
}

// An evaluator holds the buffers for one prime at a time.
type evaluator struct {
	*chirp
	powers  []uint64   // z^0, …, z^u, in Montgomery's form
	inputs  [][]uint64 // the spectrum of each block of the a_i·z^−T(i), reversed
	windows [][]uint64 // the spectrum of z^T(t) over each two neighbouring blocks
	sums    []uint64
}

func newEvaluator(c *chirp) *evaluator {
	e := &evaluator{chirp: c, powers: make([]uint64, c.order+1), sums: ntt.Make(c.size)}
	for range blockCount(cyclo.Degree(c.order), c.block) {
		e.inputs = append(e.inputs, ntt.Make(c.size))
	}
	for range len(e.inputs) + len(c.units) - 1 {
		e.windows = append(e.windows, ntt.Make(c.size))
	}
	return e
}

// norm is the norm of Σ a[i]·z^i modulo p, for φ(u) residues a.
func (e *evaluator) norm(j job.Job, p uint64, a []uint64) (uint64, error) {
	field, t := arith.NewMontgomery(p), ntt.New(j, p, e.size)
	e.listPowers(field)
	powers, block := e.powers, e.block
	var err error
	for s, input := range e.inputs {
		part, exponents := a[s*block:min((s+1)*block, len(a))], e.triangular[s*block:]
		clear(input[:block-len(part)])
		for i, coefficient := range part {
			input[block-1-i] = field.Mul(coefficient, powers[e.order-int(exponents[i])])
		}
		err = cmp.Or(err, t.Forward(input, input[:block]))
	}
	for s, window := range e.windows {
		for i, exponent := range e.triangular[s*block:][:2*block] {
			window[i] = powers[exponent]
		}
		err = cmp.Or(err, t.Forward(window, window[:2*block]))
	}
	// Each sum carries Montgomery's factor 2^64 from its window, and each product removes one.
	products := [4]uint64{1, powers[e.shift], powers[0], powers[0]}
	for out, units := range e.units {
		err = cmp.Or(err, t.Mul(e.sums, e.inputs[0], e.windows[out]))
		for in := 1; in < len(e.inputs); in++ {
			err = cmp.Or(err, t.MulAdd(e.sums, e.inputs[in], e.windows[in+out]))
		}
		if err = cmp.Or(err, t.Inverse(e.sums)); err != nil {
			return 0, err
		}
		multiplyInto(field, &products, e.sums[block-1:], units)
	}
	return field.Mul(field.Mul(products[0], products[1]), field.Mul(products[2], products[3])), nil
}

// multiplyInto shares the values at the offsets among four products, which the processor overlaps.
func multiplyInto(field arith.Montgomery, products *[4]uint64, values []uint64, offsets []uint32) {
	a, b, c, d := products[0], products[1], products[2], products[3]
	for _, offset := range offsets {
		a, b, c, d = b, c, d, field.Mul(a, values[offset])
	}
	*products = [4]uint64{a, b, c, d}
}

// listPowers finds a root of unity z of order u, and its powers.
func (e *evaluator) listPowers(field arith.Montgomery) {
	p, u := field.P, uint64(e.order)
	z := uint64(1)
	for base := uint64(3); slices.ContainsFunc(e.factors, func(f arith.PrimePower) bool { return arith.PowMod(z, u/f.P, p) == 1 }); base++ {
		z = arith.PowMod(base, (p-1)/u, p)
	}
	powers := e.powers
	powers[0] = -p % p
	step := arith.MulMod(z, powers[0], p)
	for done := 1; done < len(powers); done, step = 2*done, field.Mul(step, step) {
		next := powers[done:min(2*done, len(powers))]
		for i := range next {
			next[i] = field.Mul(powers[i], step)
		}
	}
}
