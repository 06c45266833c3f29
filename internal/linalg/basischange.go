package linalg

import (
	"math"

	"github.com/quadl/quadl/internal/num/residue"
)

// words holds a list of integers by their Chinese remainders. For primes p with product M, each
// row w stands for Σ_p w[p]·M/p, with 0 ≤ w[p] < p. A row may end in one more entry α, which
// subtracts α·M.
type words [][]uint64

func newWords(count, width int) words {
	all, w := make([]uint64, count*width), make(words, count)
	for j := range w {
		w[j] = all[j*width : (j+1)*width]
	}
	return w
}

// centre sets each α so that the integer is the one below M/4 in absolute value, which must exist.
// Then Σ w[p]/p is within 1/4 of α, far more room than rounding errors need.
func (w words) centre(primes []uint64) {
	reciprocals := make([]float64, len(primes))
	for i, p := range primes {
		reciprocals[i] = 1 / float64(p)
	}
	for _, row := range w {
		sum := 0.0
		for i, reciprocal := range reciprocals {
			sum += float64(int64(row[i])) * reciprocal
		}
		row[len(primes)] = uint64(math.Round(sum))
	}
}

// A converter moves integers between two sets of primes with no big number. It belongs to one ring
// of its own set.
type converter struct {
	ring     *residue.Ring
	value    residue.LinearForm // of a row of words over the other set: the M/p, then −M
	inverses residue.Vec        // (M′/q)^−1 for the ring's primes q, where M′ is their own set's product
}

// prepare takes the other set of primes and the ring's inverses, and returns M modulo the ring.
func (c *converter) prepare(other, ownInverses []uint64) residue.Vec {
	ring := c.ring
	primes, cofactors := residue.MakeVecs(len(other)), residue.MakeVecs(len(other)+1)
	ring.Load(primes, other)
	before, after := ring.One(), ring.One() // the products of the primes before and after the i-th
	for i, p := range primes {
		cofactors[i], before = before, ring.Times(before, p)
	}
	for i := len(primes) - 1; i >= 0; i-- {
		cofactors[i], after = ring.Times(cofactors[i], after), ring.Times(after, primes[i])
	}
	cofactors[len(other)] = ring.Minus(residue.Vec{}, before)
	c.value, c.inverses = ring.NewLinearForm(cofactors), ring.Set([lanes]uint64(ownInverses))
	return before
}

// convert reduces integers over the other set modulo the ring.
func (c *converter) convert(dst []residue.Vec, src words) {
	for j, row := range src {
		dst[j] = c.value.At(row)
	}
}

// export writes the entries of each row of dst that belong to the ring's eight primes, from the residues
// of the rows, which it overwrites. The ring is number g of its set.
func (c *converter) export(dst words, g int, residues []residue.Vec) {
	c.ring.Scale(residues, residues, c.inverses)
	for j, v := range residues {
		*(*[lanes]uint64)(dst[j][g*lanes:]) = c.ring.Get(v)
	}
}
