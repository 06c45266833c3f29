package forms

import (
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// At k = 2 and 3 a term fits two words. So the sums are taken exactly, with no program and no ring.

func (s Shape) fitsWords() bool {
	return s.K == 2 && s.Function == Sigma || s.K == 3 && s.Function != Sigma && s.Columns <= s.columnsPerBracket()+1
}

// A tally is one thread's exact sums over some terms.
type tally interface {
	// add takes in the terms of a block, which it may spoil.
	add(block *sieve.Block)
	// doubled is twice the sum in each column, which is an integer.
	doubled(shape Shape, m int64) []*big.Int
}

func (s Shape) newTally() tally {
	if s.K == 2 {
		return new(sigmaTally)
	}
	return new(twistedTally)
}

// wordSums is Sums for a shape that fits words.
func wordSums(j job.Job, rings []*Brackets, seq sieve.Sequence) ([][]residue.Vec, error) {
	shape, tallies := rings[0].shape, make([]tally, j.Threads+1) // the last has s = 0 once more
	err := seq.Factor(j, func(worker int, block *sieve.Block) error {
		if seq.S(block.First) == 0 {
			tallies[j.Threads] = shape.newTally()
			tallies[j.Threads].add(block.FirstOnly())
		}
		if tallies[worker] == nil {
			tallies[worker] = shape.newTally()
		}
		tallies[worker].add(block)
		j.Advance(float64(len(block.Values)) / float64(seq.Len))
		return nil
	})
	if err != nil {
		return nil, err
	}
	doubled := make([]*big.Int, shape.Columns)
	for c := range doubled {
		doubled[c] = new(big.Int)
	}
	for i, t := range tallies {
		if t == nil {
			continue
		}
		for c, part := range t.doubled(shape, seq.M) {
			if i < j.Threads { // each s stands for −s too
				doubled[c].Add(doubled[c], part.Lsh(part, 1))
			} else {
				doubled[c].Sub(doubled[c], part)
			}
		}
	}
	rows, integers := make([][]residue.Vec, len(rings)), residue.NewIntegers(doubled)
	for i, b := range rings {
		rows[i] = residue.MakeVecs(shape.Columns)
		b.ring.Reduce(rows[i], integers)
		b.ring.Scale(rows[i], rows[i], b.constants[halfEntry])
		if b.weights != nil { // here Q_j = h_j
			rows[i] = []residue.Vec{b.ring.Dot(rows[i], b.weights[:shape.Columns])}
		}
	}
	return rows, nil
}

// integer is the number with these words, lowest first.
func integer(words ...big.Word) *big.Int { return new(big.Int).SetBits(words) }

// smoothLimit bounds the odd parts of Block.Smooth that are looked up.
const smoothLimit = 1 << 14

// smoothTable holds f(a) at a/2, for the odd a < smoothLimit that Block.Smooth can hold.
func smoothTable[T uint16 | uint64](f func(a uint64) T) *[smoothLimit / 2]T {
	known := new([smoothLimit / 2]T)
	var fill func(a uint64, primes []uint64)
	fill = func(a uint64, primes []uint64) {
		known[a/2] = f(a)
		for i, p := range primes {
			if a*p < smoothLimit {
				fill(a*p, primes[i:])
			}
		}
	}
	fill(1, oddSmoothPrimes[:])
	return known
}

func oddPart(a uint64) uint64 { return a >> (bits.TrailingZeros64(a|1<<63) & 63) }
