package sturm

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// lValues computes L(χ_D, 1−k) for a list of fundamental |D| > 4, with no linear system.
type lValues struct {
	k      arith.Weight
	ds     []arith.Discriminant
	closed *table // nil at k = 1
}

func newLValues(k arith.Weight, ds []arith.Discriminant) lValues {
	if k == 1 {
		return lValues{k: k, ds: ds}
	}
	return lValues{k, ds, newTable(forms.ClosedShape(k), ds, arith.Discriminant.Abs)}
}

// modulo returns the values in a ring, or ErrUnlucky. It shows the closed form's rows to also, if
// that is not nil.
func (v lValues) modulo(ctx context.Context, ring *residue.Ring, threads int, also func(int, []residue.Vec)) ([]residue.Vec, error) {
	values := residue.MakeVecs(len(v.ds))
	if v.k == 1 {
		for i, d := range v.ds {
			values[i] = ring.Int(classNumber(d))
		}
		return values, nil
	}
	weights, ok := forms.ClosedWeights(ctx, ring, v.k)
	if !ok {
		return nil, cmp.Or(ctx.Err(), ErrUnlucky)
	}
	return values, v.closed.visit(ctx, ring, threads, func(i int, row []residue.Vec) {
		values[i] = ring.Dot(weights, row)
		if also != nil {
			also(i, row)
		}
	})
}

// classNumber is h(D) = L(χ_D, 0) = −Σ a·χ_D(a) / |D| over 0 < a < |D|, for D < −4.
func classNumber(d arith.Discriminant) int64 {
	var sum int64
	for a := range d.Abs() {
		sum += int64(a) * int64(d.Chi(a))
	}
	return sum / int64(d)
}

// valueRings is how many rings determine an integer of the given size, with 64 bits to spare.
func valueRings(bits float64) int { return (int(bits)+64)/linalg.RingBits + 1 }

// exact returns the integers lvalue.Denominator(D, k) · L(χ_D, 1−k).
func (v lValues) exact(ctx context.Context, opt Options) ([]*big.Int, error) {
	denominators, bounds, largest := make([]*big.Int, len(v.ds)), make([]float64, len(v.ds)), 0.0
	for i, d := range v.ds {
		denominators[i] = lvalue.Denominator(d, v.k)
		bounds[i] = max(0, lvalue.Log2Bound(d, v.k)) + float64(denominators[i].BitLen()+1)
		largest = max(largest, bounds[i])
	}
	count := valueRings(largest)
	primes, residues := make([]uint64, count*residue.Lanes), make([][]uint64, len(v.ds))
	for i := range residues {
		residues[i] = make([]uint64, len(primes))
	}
	progress := linalg.NewMeter(opt.Progress)
	err := job.For(ctx, opt.Threads, count, func(_, g int) error {
		defer progress.Add(1 / float64(count))
		return withLuckyRing(opt.Kernel, g, count, func(ring *residue.Ring) error {
			values, err := v.modulo(ctx, ring, 1, nil)
			if err != nil {
				return err
			}
			ring.Mul(values, values, linalg.Reduce(ring, denominators...))
			copy(primes[g*residue.Lanes:], ring.Moduli())
			for i, value := range values {
				*(*[residue.Lanes]uint64)(residues[i][g*residue.Lanes:]) = ring.Get(value)
			}
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	basis, integers := crt.NewBasis(primes), make([]*big.Int, len(v.ds))
	return integers, job.For(ctx, opt.Threads, len(v.ds), func(_, i int) error {
		if integers[i] = basis.CombineSigned(residues[i]); float64(integers[i].BitLen()) > bounds[i] {
			return fault.Check("the closed form gives an impossible value at D = %d, k = %d", v.ds[i], v.k)
		}
		return nil
	})
}

// luckyTries is far more than chance needs: a 50-bit prime is unlucky about once in 2^40 systems.
const luckyTries = 4

// withLuckyRing calls use with ring number first, first + stride, … until it is not unlucky.
func withLuckyRing(kernel job.Kernel, first, stride int, use func(*residue.Ring) error) error {
	for try := range luckyTries {
		primes := residue.Primes((first+try*stride)*residue.Lanes, residue.Lanes)
		if err := use(residue.NewRing(kernel, primes)); !errors.Is(err, ErrUnlucky) {
			return err
		}
	}
	return fault.Check("%d sets of primes in a row were unlucky", luckyTries)
}
