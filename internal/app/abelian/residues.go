package abelian

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/residue"
)

// normByResidues is the integer d·N(x) by the Chinese remainder theorem, for an order above 2. N is the
// norm from the subfield of the given index, in which x lies; unless that is 1, the order is prime. This
// cannot use crt.Gather, because its primes must have roots of unity of that order.
func normByResidues(j job.Job, x cyclo.Element, index int, d *big.Int) (*big.Int, error) {
	bound, err := normBound(j, x, index, d)
	if err != nil {
		return nil, err
	}
	size, _ := transformSize(j.Kernel, x.Order(), index, float64(bound))
	return normWithin(j, x, newLayout(x.Order(), index, size), d, bound)
}

// normWithin is normByResidues, given that the result is at most 2^bound.
func normWithin(j job.Job, x cyclo.Element, l *layout, d *big.Int, bound int) (*big.Int, error) {
	primes, err := splitPrimes(j, primeStep(l.order, l.size), bound+crt.SpareBits)
	if err != nil {
		return nil, err
	}
	j.Explain("norm: %d conjugates modulo %d primes, one of them spare; %s", l.terms, len(primes), j.Means())
	numerators, denominator := x.Fraction()
	integers := residue.NewIntegers(append(l.coordinates(numerators), denominator, d))
	workers := make([]*normWorker, j.Threads)
	residues, rings := make([]uint64, len(primes)), (len(primes)+residue.Lanes-1)/residue.Lanes
	err = j.For(rings, func(worker, i int) error {
		if workers[worker] == nil {
			workers[worker] = newNormWorker(l, integers.Len())
		}
		from, to := i*residue.Lanes, min((i+1)*residue.Lanes, len(primes))
		defer j.Advance(1 / float64(rings))
		return workers[worker].norms(j.WithThreads(1), residues[from:to], primes[from:to], integers)
	})
	if err != nil {
		return nil, err
	}
	norm := crt.NewBasis(primes).Combine(residues) // a norm from a field with no real embedding is ≥ 0
	if !crt.Within(norm, bound) {
		return nil, fault.Check("a norm from the field of order %d fails at the spare prime; please report this", x.Order())
	}
	return norm, j.Err()
}

// primeStep is the modulus at which a prime must be 1, to have the roots of unity for an order and for
// a transform of some size.
func primeStep(order, size int) uint64 { return arith.LCM(uint64(order), uint64(size)) }

// splitPrimes are the largest primes below 2^50 that are 1 modulo step, with a product above 2^bits.
// They are above 2^40, and so above any prime in the denominator of a value.
func splitPrimes(j job.Job, step uint64, bits int) (primes []uint64, err error) {
	for p, need := (1<<residue.PrimeBits-2)/step*step+1, float64(bits+1); need > 0; p -= step {
		if p>>40 == 0 {
			return nil, fault.Input("the norm is too long to be found from residues, even with Options.Force: try a smaller k or a smaller field")
		}
		if arith.IsPrime(p) {
			primes, need = append(primes, p), need-math.Log2(float64(p))
			if err := j.Err(); err != nil {
				return nil, err
			}
		}
	}
	return primes, nil
}

// A normWorker is the memory of one thread.
type normWorker struct {
	*evaluator
	vectors []residue.Vec
	lanes   [residue.Lanes][]uint64
}

func newNormWorker(l *layout, integers int) *normWorker {
	w := &normWorker{evaluator: newEvaluator(l), vectors: residue.MakeVecs(integers)}
	for lane := range w.lanes {
		w.lanes[lane] = make([]uint64, integers)
	}
	return w
}

// norms sets dst to d·N(x) modulo up to eight primes. The integers are x's coordinates, its denominator and d.
func (w *normWorker) norms(j job.Job, dst, primes []uint64, integers *residue.Integers) error {
	ring := residue.NewRing(j.Kernel, primes)
	ring.Reduce(w.vectors, integers)
	for i := range w.vectors {
		for lane, value := range ring.Get(w.vectors[i]) {
			w.lanes[lane][i] = value
		}
	}
	degree := integers.Len() - 2
	for lane, p := range primes {
		coordinates, denominator, d := w.lanes[lane][:degree], w.lanes[lane][degree], w.lanes[lane][degree+1]
		norm, err := w.norm(j, p, coordinates)
		if err != nil {
			return err
		}
		inverse, _ := arith.InvMod(denominator, p)
		dst[lane] = arith.MulMod(arith.MulMod(norm, d, p), arith.PowMod(inverse, uint64(degree), p), p)
	}
	return nil
}
