package linalg

import (
	"math"

	"github.com/quadl/quadl/internal/num/residue"
)

// words holds integers over a basis of primes with product M, one in each row w, as
// Σ_p w[p]·M/p with 0 ≤ w[p] < p. A further place α, if there is one, subtracts α·M.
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

// A converter carries integers into one ring of a basis from another basis, and out again.
type converter struct {
	ring      *residue.Ring
	cofactors []residue.Vec // M/p for each p of the other basis, then −M
	inverses  residue.Vec   // the ring's share of its own basis' crt inverses
	loaded    []residue.Vec
}

// prepare sets the two bases, and returns the other one's product.
func (c *converter) prepare(other, ownInverses []uint64) residue.Vec {
	ring := c.ring
	c.inverses = ring.Set([lanes]uint64(ownInverses))
	c.cofactors, c.loaded = residue.MakeVecs(len(other)+1), residue.MakeVecs(len(other)+1)
	primes := c.loaded[:len(other)]
	ring.Load(primes, other)
	before, after := ring.One(), ring.One()
	for i, p := range primes {
		c.cofactors[i], before = before, ring.Times(before, p)
	}
	for i := len(primes) - 1; i >= 0; i-- {
		c.cofactors[i], after = ring.Times(c.cofactors[i], after), ring.Times(after, primes[i])
	}
	c.cofactors[len(other)] = ring.Minus(residue.Vec{}, before)
	return before
}

// convert reduces integers over the other basis modulo the ring.
func (c *converter) convert(dst []residue.Vec, src words) {
	for j, row := range src {
		loaded := c.loaded[:len(row)]
		c.ring.Load(loaded, row)
		dst[j] = c.ring.Dot(loaded, c.cofactors[:len(row)])
	}
}

// export writes the places of ring number g for integers with the given residues.
func (c *converter) export(dst words, g int, residues []residue.Vec) {
	for j, v := range residues {
		*(*[lanes]uint64)(dst[j][g*lanes:]) = c.ring.Get(c.ring.Times(v, c.inverses))
	}
}
