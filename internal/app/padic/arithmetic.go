package padic

import (
	"math/big"
	"math/bits"
)

// A residue modulo p^digits is a word if it fits one.
type residue interface{ uint64 | big.Int }

// An arithmetic works modulo p^digits, for one goroutine. A result may overwrite any argument.
type arithmetic[E residue] interface {
	set(z *E, x *big.Int)
	get(x *E) *big.Int
	mulAdd(z, x, y, a *E)              // z = x·y + a
	scaleAdd(z, x *E, y uint64, a *E)  // the same for a word y
	shift(series []E, constantTerm *E) // series = constantTerm + (1+X)·series
}

// wordArithmetic is a modulus below 2^63.
type wordArithmetic uint64

func (m wordArithmetic) set(z *uint64, x *big.Int) {
	*z = new(big.Int).Mod(x, word(uint64(m))).Uint64()
}

func (m wordArithmetic) get(x *uint64) *big.Int { return word(*x) }

func (m wordArithmetic) mulAdd(z, x, y, a *uint64) { m.scaleAdd(z, x, *y, a) }

func (m wordArithmetic) scaleAdd(z, x *uint64, y uint64, a *uint64) {
	high, low := bits.Mul64(*x, y)
	low, carry := bits.Add64(low, *a, 0)
	_, *z = bits.Div64(high+carry, low, uint64(m))
}

func (m wordArithmetic) shift(series []uint64, constantTerm *uint64) {
	below := *constantTerm
	for i, x := range series {
		sum := x + below - uint64(m)
		series[i], below = sum+uint64(m)&uint64(int64(sum)>>63), x
	}
}

// longArithmetic is any modulus, with room for intermediate results.
type longArithmetic struct {
	modulus                   *big.Int
	factor, product, quotient big.Int
	remainder                 big.Int
}

func (m *longArithmetic) set(z, x *big.Int) { z.Mod(x, m.modulus) }

func (m *longArithmetic) get(x *big.Int) *big.Int { return x }

func (m *longArithmetic) mulAdd(z, x, y, a *big.Int) {
	m.quotient.QuoRem(m.product.Add(m.product.Mul(x, y), a), m.modulus, &m.remainder)
	z.Set(&m.remainder)
}

func (m *longArithmetic) scaleAdd(z, x *big.Int, y uint64, a *big.Int) {
	m.mulAdd(z, x, m.factor.SetUint64(y), a)
}

func (m *longArithmetic) shift(series []big.Int, constantTerm *big.Int) {
	for i := len(series) - 1; i >= 0; i-- {
		x, below := &series[i], constantTerm
		if i > 0 {
			below = &series[i-1]
		}
		x.Add(x, below)
		if x.Cmp(m.modulus) >= 0 {
			x.Sub(x, m.modulus)
		}
	}
}

// load is a list of integers as residues.
func load[E residue](m arithmetic[E], integers ...*big.Int) []E {
	residues := make([]E, len(integers))
	for i, x := range integers {
		m.set(&residues[i], x)
	}
	return residues
}
