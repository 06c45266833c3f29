package table

import (
	"math/big"
	"math/bits"
)

// A basis rebuilds many small integers from residues modulo the same primes p_i, without dividing.
// With M = Π p_i and y_i ≡ x/(M/p_i) modulo p_i, the x of least size is
//
//	Σ y_i·M/p_i − t·M,    where t is the integer nearest to Σ y_i/p_i.
type basis struct {
	reciprocals []float64
	// columns[w] holds word w of each M/p_i, and then that of −M in two's complement.
	columns [][]uint64
}

// newBasis takes fewer than 2^13 primes below 2^50, so that a column's sum fits two words.
func newBasis(primes []uint64, product *big.Int) *basis {
	b := &basis{columns: make([][]uint64, product.BitLen()/64+1)}
	add := func(x *big.Int) {
		for w := range b.columns {
			var word big.Word
			if w < len(x.Bits()) {
				word = x.Bits()[w]
			}
			b.columns[w] = append(b.columns[w], uint64(word))
		}
	}
	var x big.Int
	for _, p := range primes {
		b.reciprocals = append(b.reciprocals, 1/float64(p))
		add(x.Quo(product, new(big.Int).SetUint64(p)))
	}
	add(x.Sub(x.Lsh(big.NewInt(1), 64*uint(len(b.columns))), product))
	return b
}

// combine sets x from the y_i, which are followed by a word of scratch. It is right if |x| < M/4.
func (b *basis) combine(x *big.Int, y []uint64) {
	t := 0.5
	for i, reciprocal := range b.reciprocals {
		t += float64(int64(y[i])) * reciprocal
	}
	y[len(b.reciprocals)] = uint64(int64(t))
	words := resized(x.Bits(), len(b.columns))
	var carry uint64
	for w, column := range b.columns {
		var low uint64
		carry, low = dot(y, column, carry)
		words[w] = big.Word(low)
	}
	negative := words[len(words)-1]>>63 != 0
	if negative {
		var borrow, difference uint
		for w, word := range words {
			difference, borrow = bits.Sub(0, uint(word), borrow)
			words[w] = big.Word(difference)
		}
	}
	if x.SetBits(words); negative {
		x.Neg(x)
	}
}

// dot is start + Σ a[i]·b[i].
func dot(a, b []uint64, start uint64) (high, low uint64) {
	low, b = start, b[:len(a)]
	for i, factor := range a {
		h, l := bits.Mul64(factor, b[i])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, carry)
	}
	return high, low
}
