package crt

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// A Combiner rebuilds millions of short integers on one Basis, without dividing or allocating. With
// M = Π p_i and y_i ≡ x/(M/p_i) modulo p_i, the x of least size is
//
//	Σ y_i·M/p_i − t·M,    where t is the integer nearest to Σ y_i/p_i.
type Combiner struct {
	reciprocals []float64
	// columns[w] holds word w of each M/p_i, and then that of −M in two's complement.
	columns [][]uint64
}

// Combiner needs fewer than 2^13 primes below 2^50, so that a column's sum fits two words.
func (b *Basis) Combiner() *Combiner {
	c := &Combiner{columns: make([][]uint64, b.Product().BitLen()/64+1)}
	add := func(x *big.Int) {
		for w := range c.columns {
			var word big.Word
			if w < len(x.Bits()) {
				word = x.Bits()[w]
			}
			c.columns[w] = append(c.columns[w], uint64(word))
		}
	}
	var x big.Int
	for _, p := range b.primes {
		c.reciprocals = append(c.reciprocals, 1/float64(p))
		add(x.Quo(b.Product(), new(big.Int).SetUint64(p)))
	}
	add(x.Sub(x.Lsh(big.NewInt(1), 64*uint(len(c.columns))), b.Product()))
	return c
}

// Combine sets x from the y_i, which are its residues times the Inverses of the basis, followed by a
// word of scratch. It is right if |x| < M/4.
func (c *Combiner) Combine(x *big.Int, y []uint64) {
	t := 0.5
	for i, reciprocal := range c.reciprocals {
		t += float64(int64(y[i])) * reciprocal
	}
	y[len(c.reciprocals)] = uint64(int64(t))
	words := slices.Grow(x.Bits()[:0], len(c.columns))[:len(c.columns)]
	var carry uint64
	for w, column := range c.columns {
		sum := dot(y, column, carry)
		words[w], carry = big.Word(sum.Low), sum.High
	}
	negative := words[len(words)-1]>>63 != 0
	if negative {
		var borrow, difference uint
		for w, word := range words {
			difference, borrow = bits.Sub(0, uint(word), borrow)
			words[w] = big.Word(difference)
		}
	}
	x.SetBits(words)
	if negative {
		x.Neg(x)
	}
}

// dot is start + Σ a[i]·b[i].
func dot(a, b []uint64, start uint64) arith.Int128 {
	sum, b := arith.Int128{Low: start}, b[:len(a)]
	for i, factor := range a {
		sum = sum.Plus(arith.Product(factor, b[i]))
	}
	return sum
}
