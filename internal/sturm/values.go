package sturm

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// lValues computes L(χ_D, 1−k) for a list of fundamental |D| > 4 by the closed form, a sum of k/2
// bracket sums with known weights that needs no linear system.
type lValues struct {
	k      arith.Weight
	ds     []arith.Discriminant
	closed *matrix // nil at k = 1
}

func newLValues(k arith.Weight, ds []arith.Discriminant) lValues {
	if k == 1 {
		return lValues{k: k, ds: ds}
	}
	return lValues{k, ds, newMatrix(forms.ClosedShape(k), ds, arith.Discriminant.Abs)}
}

// modulo returns the values in a ring, or ErrUnlucky. If also is not nil, it is called with the bracket
// sums of each discriminant, which are valid only during that call.
func (v lValues) modulo(j job.Job, ring *residue.Ring, also func(int, []residue.Vec)) ([]residue.Vec, error) {
	values := residue.MakeVecs(len(v.ds))
	if v.k == 1 {
		for i, d := range v.ds {
			values[i] = ring.Int(classNumber(d))
		}
		return values, nil
	}
	weights, ok := forms.ClosedWeights(j.Quiet(), ring, v.k)
	if !ok {
		return nil, cmp.Or(j.Err(), ErrUnlucky)
	}
	return values, v.closed.visit(j, ring, func(i int, row []residue.Vec) {
		values[i] = ring.Dot(weights, row)
		if also != nil {
			also(i, row)
		}
	})
}

// classNumber is h(D) = L(χ_D, 0) = −Σ a·χ_D(a) / |D| over 0 < a < |D|, for D < −4. It is apart
// from method/classno on purpose, so that each checks the other.
func classNumber(d arith.Discriminant) int64 {
	var sum int64
	for a := range d.Abs() {
		sum += int64(a) * int64(d.Chi(a))
	}
	return sum / int64(d)
}

// valueBits bounds the integer lvalue.Denominator(D, k) · L(χ_D, 1−k): it is below 2^valueBits.
func valueBits(d arith.Discriminant, k arith.Weight) int {
	return int(max(0, lvalue.Log2Bound(d, k))) + 1 + lvalue.Denominator(d, k).BitLen()
}

func largestValueBits(ds []arith.Discriminant, k arith.Weight) (largest int) {
	for _, d := range ds {
		largest = max(largest, valueBits(d, k))
	}
	return largest
}

// exact returns the integers lvalue.Denominator(D, k) · L(χ_D, 1−k), from their residues.
func (v lValues) exact(j job.Job) ([]*big.Int, error) {
	count := crt.PrimesFor(largestValueBits(v.ds, v.k))
	residues, err := crt.Gather(j, len(v.ds), count, count, v.addResidues)
	if err != nil {
		return nil, err
	}
	integers := make([]*big.Int, len(v.ds))
	err = j.For(len(v.ds), func(_, i int) error {
		var ok bool
		if integers[i], ok = residues.Nearest(i, new(big.Int), valueBits(v.ds[i], v.k)); !ok {
			return fault.Check("the closed form gives an impossible value at D = %d, k = %d", v.ds[i], v.k)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return integers, nil
}

// addResidues reduces the integers of exact modulo the primes, but leaves out an unlucky ring.
func (v lValues) addResidues(j job.Job, primes []uint64, to *crt.Residues) error {
	denominators := make([]*big.Int, len(v.ds))
	for i, d := range v.ds {
		denominators[i] = lvalue.Denominator(d, v.k)
	}
	var mutex sync.Mutex
	rings := slices.Collect(slices.Chunk(primes, residue.Lanes))
	return j.For(len(rings), func(_, g int) error {
		ring := residue.NewRing(j.Kernel, rings[g])
		values, err := v.modulo(j.WithThreads(1), ring, nil)
		if errors.Is(err, ErrUnlucky) {
			return nil
		}
		if err != nil {
			return err
		}
		ring.Mul(values, values, linalg.Reduce(ring, denominators...))
		var byLane [residue.Lanes][]uint64
		for _, value := range values {
			for lane, x := range ring.Get(value) {
				byLane[lane] = append(byLane[lane], x)
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		for lane, prime := range rings[g] {
			to.Add(prime, byLane[lane]...)
		}
		j.Advance(1 / float64(len(rings)))
		return nil
	})
}

// luckyTries is far more than chance needs: a 50-bit prime is unlucky about once in 2^40 systems.
const luckyTries = 4

// withLuckyRing makes a test in the first ring of residue.Primes that is not unlucky.
func withLuckyRing(kernel job.Kernel, test func(*residue.Ring) error) error {
	for try := range luckyTries {
		primes := residue.Primes(try*residue.Lanes, residue.Lanes)
		if err := test(residue.NewRing(kernel, primes)); !errors.Is(err, ErrUnlucky) {
			return err
		}
	}
	return fault.Check("%d sets of primes in a row were unlucky", luckyTries)
}
