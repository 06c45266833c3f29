package abelian

import (
	"cmp"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
)

// An evaluator multiplies the conjugates of a layout together, modulo one prime at a time.
type evaluator struct {
	*layout
	factors         []arith.PrimePower // of the order
	powers, periods []uint64           // z^0, …, z^u and Gauss's periods, in Montgomery's form
	inputs          [][]uint64         // the spectrum of each block of the a_i, reversed
	windows         [][]uint64         // the spectrum of each two neighbouring blocks of the w_t
	sums            []uint64
}

func newEvaluator(l *layout) *evaluator {
	e := &evaluator{layout: l, factors: arith.Factor(uint64(l.order)), sums: ntt.Make(l.size)}
	e.powers, e.periods = make([]uint64, l.order+1), make([]uint64, l.terms)
	for range blockCount(l.terms, l.block) {
		e.inputs = append(e.inputs, ntt.Make(l.size))
	}
	for range len(e.inputs) + len(l.wanted) - 1 {
		e.windows = append(e.windows, ntt.Make(l.size))
	}
	return e
}

// norm is the product of the conjugates modulo p, from the residues of the coordinates, which it consumes.
func (e *evaluator) norm(j job.Job, p uint64, a []uint64) (uint64, error) {
	field, t := arith.NewMontgomery(p), ntt.New(j, p, e.size)
	e.listPowers(field)
	powers, values, block := e.powers, e.powers, e.block
	if e.cosets != nil {
		values = e.listPeriods(field)
	} else {
		for i, exponent := range e.indices[:len(a)] {
			a[i] = field.Mul(a[i], powers[e.order-int(exponent)])
		}
	}
	var err error
	for s, input := range e.inputs {
		clear(input[copy(input[:block], a[s*block:]):block])
		slices.Reverse(input[:block])
		err = cmp.Or(err, t.Forward(input, input[:block]))
	}
	for s, window := range e.windows {
		for i, index := range e.indices[s*block:][:2*block] {
			window[i] = values[index]
		}
		err = cmp.Or(err, t.Forward(window, window[:2*block]))
	}
	// Each sum carries Montgomery's factor 2^64 from its window, and each product removes one.
	products := [4]uint64{1, powers[e.shift], powers[0], powers[0]}
	for out, wanted := range e.wanted {
		err = cmp.Or(err, t.Mul(e.sums, e.inputs[0], e.windows[out]))
		for in := 1; in < len(e.inputs); in++ {
			err = cmp.Or(err, t.MulAdd(e.sums, e.inputs[in], e.windows[in+out]))
		}
		if err = cmp.Or(err, t.Inverse(e.sums)); err != nil {
			return 0, err
		}
		multiplyInto(field, &products, e.sums[block-1:], wanted)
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
	for base := uint64(3); !arith.HasOrder(z, u, e.factors, p); base++ {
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

// listPeriods sums the powers of z over each coset.
func (e *evaluator) listPeriods(field arith.Montgomery) []uint64 {
	periods, powers := e.periods, e.powers
	clear(periods)
	for cosets := e.cosets; len(cosets) > 0; cosets = cosets[len(periods):] {
		for i, exponent := range cosets[:len(periods)] {
			periods[i] = field.Add(periods[i], powers[exponent])
		}
	}
	return periods
}
