package table

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
)

const (
	hornerValues = 4096 // in one task
	taskWords    = 8192 // of the residues that one task turns into rows
	// outputShare is about the part of a piece's time that its rows take, for the progress meter.
	outputShare = 0.2
)

// shared delivers a span from sums that share one table of the V_a.
func (r *run) shared(ctx context.Context, w *formula, s span) error {
	cost := s.roughCost()
	defer r.meter.count(cost)
	primes, scales := w.primes(s.high), []uint64{1}
	var basis *basis
	if w.alone == 0 {
		full := crt.NewBasis(primes)
		basis, scales = newBasis(primes, full.Product()), full.Inverses()
	}
	r.memory.offsets = s.fundamentals(r.memory.offsets, arith.AppendPrimes(nil, 3, arith.Isqrt(s.high)+1))
	offsets, count := r.memory.offsets, len(r.memory.offsets)
	r.memory.residues = resized(r.memory.residues, len(primes)*count)
	residues := r.memory.residues // for one prime after another

	u := r.newSummer(w, s)
	for i, prime := range primes {
		p, err := u.newPass(ctx, prime, scales[i])
		if err != nil {
			return err
		}
		err = u.sum(ctx, p, func(fraction float64) {
			r.meter.show(cost, (1-outputShare)*(float64(i)+fraction)/float64(len(primes)))
		})
		if err != nil {
			return err
		}
		err = job.For(ctx, r.threads, ceilDiv(count, hornerValues), func(_, task int) error {
			from, to := task*hornerValues, min((task+1)*hornerValues, count)
			u.horner(residues[i*count:][from:to], p, s.low, offsets[from:to])
			return nil
		})
		if err != nil {
			return err
		}
	}
	if w.alone != 0 {
		if err := r.spotCheck(ctx, w, s, offsets, residues); err != nil {
			return err
		}
	}

	check, size := newEulerCheck(s.k), ceilDiv(taskWords, len(primes))
	tasks := ceilDiv(count, size)
	return r.inOrder(ctx, r.threads, tasks, func(ctx context.Context, task int, out *outlet) error {
		finisher, digits := r.newFinisher(s.k, out), make([]uint64, len(primes)+1)
		for i := task * size; i < min((task+1)*size, count); i++ {
			err := finisher.add(ctx, s.discriminant(s.low+uint64(offsets[i])), func(d arith.Discriminant, value *big.Int) error {
				if w.alone != 0 {
					value.SetUint64(residues[i])
					return nil
				}
				for prime := range primes {
					digits[prime] = residues[prime*count+i]
				}
				basis.combine(value, digits)
				return check.verify(d, value)
			})
			if err != nil {
				return err
			}
		}
		return nil
	}, func(task int) { r.meter.show(cost, 1-outputShare+outputShare*float64(task+1)/float64(tasks)) })
}

// spotCheck compares the residues at the greatest odd and even |D| with the full values. Between
// them, their sums have a term for every s.
func (r *run) spotCheck(ctx context.Context, w *formula, s span, offsets []uint32, residues []uint64) error {
	var checked [2]bool
	for n := range offsets {
		i := len(offsets) - 1 - n
		if s.k.Odd() {
			i = n
		}
		p := pair{s.discriminant(s.low + uint64(offsets[i])), s.k}
		if checked[p.d&1] || p.exceptional() {
			continue
		}
		checked[p.d&1] = true
		value, err := r.Value(p.d, p.k)
		if err != nil {
			return err
		}
		if new(big.Int).Mod(value.Num(), r.Modulus).Uint64() != residues[i] {
			return fault.Check("the table's sums are wrong modulo %d at D = %d, k = %d; please report this", w.alone, p.d, p.k)
		}
	}
	return nil
}
