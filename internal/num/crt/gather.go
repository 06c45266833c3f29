package crt

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// Residues holds some integers modulo a growing list of primes.
type Residues struct {
	primes []uint64
	values [][]uint64 // for each integer, its residues
	basis  *Basis
}

// Add records the residue of each integer modulo one more prime.
func (r *Residues) Add(prime uint64, residues ...uint64) {
	r.primes = append(r.primes, prime)
	for i, x := range residues {
		r.values[i] = append(r.values[i], x)
	}
}

// PrimesFor is how many primes Nearest needs for a radius of so many bits, a spare one included.
func PrimesFor(radiusBits int) int { return residue.PrimesFor(radiusBits+1) + 1 }

// Gather finds the residues of so many integers modulo at least count primes of residue.Primes. It calls
// reduce with up to group primes at a time, and reduce adds the residues modulo each of them. It may
// leave out an unlucky prime, one that divides a denominator of its formula. Gather then offers further primes.
func Gather(j job.Job, integers, count, group int, reduce func(j job.Job, primes []uint64, to *Residues) error) (*Residues, error) {
	if count > residue.MaxPrimes/2 {
		return nil, fault.Input("the value is too long to be found from residues, even with Options.Force: try a smaller k")
	}
	r := &Residues{primes: make([]uint64, 0, count), values: make([][]uint64, integers)}
	for i := range r.values {
		r.values[i] = make([]uint64, 0, count)
	}
	for tried := 0; len(r.primes) < count; {
		if tried > 2*count+8*residue.Lanes { // a 50-bit prime is unlucky about once in 2^40 tries
			return nil, fault.Check("%d of %d primes divide a denominator; please report this", tried-len(r.primes), tried)
		}
		next := residue.Primes(tried, min(count-len(r.primes), group))
		tried += len(next)
		if err := reduce(j.Part(float64(len(next))/float64(count)), next, r); err != nil {
			return nil, err
		}
	}
	r.basis = keptBasis(r.primes)
	return r, nil
}

// shortBases holds the last basis of each short length. A batch asks for the same primes at every value.
var shortBases [4 * residue.Lanes]atomic.Pointer[Basis]

// keptBasis is NewBasis, but keeps a short basis for the next call.
func keptBasis(primes []uint64) *Basis {
	if len(primes) >= len(shortBases) {
		return NewBasis(primes)
	}
	b := shortBases[len(primes)].Load()
	if b == nil || !slices.Equal(b.primes, primes) {
		b = NewBasis(primes)
		shortBases[len(primes)].Store(b)
	}
	return b
}

// SpareBits is how far the primes' product must exceed the interval's length, which a spare prime gives.
// Wrong residues then name a number in the interval with a probability below 2^−SpareBits.
const SpareBits = 49

// Nearest is the i-th integer, given that it is within 2^radiusBits of center. It reports false
// if no integer there has these residues. Wrong residues pass with probability below 2^−49.
func (r *Residues) Nearest(i int, center *big.Int, radiusBits int) (*big.Int, bool) {
	return r.basis.Nearest(r.values[i], center, radiusBits)
}

// Nearest is the integer within 2^radiusBits of center that has the residues, as Residues.Nearest.
func (b *Basis) Nearest(residues []uint64, center *big.Int, radiusBits int) (*big.Int, bool) {
	half, offset := new(big.Int).Rsh(b.Product(), 1), b.lift(residues)
	offset = b.reduce(offset.Sub(offset, center).Add(offset, half))
	offset.Sub(offset, half)
	if half.BitLen() <= radiusBits+SpareBits || !Within(offset, radiusBits) {
		return nil, false
	}
	return offset.Add(offset, center), true
}

// Within reports whether |x| ≤ 2^bits.
func Within(x *big.Int, bits int) bool {
	return x.BitLen() <= bits || x.CmpAbs(new(big.Int).Lsh(big.NewInt(1), uint(bits))) <= 0
}
