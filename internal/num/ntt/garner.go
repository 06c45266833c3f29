package ntt

import (
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// A trio is the first three primes on one kernel. A number c below their product is written in
// Garner's digits, c = d0 + p0·d1 + p0·p1·d2, where d_i < p_i comes from c mod p_i and the digits before.
type trio struct {
	fields  [3]*field
	inverse [3]uint64    // 2^64/(p0 ⋯ p_(i−1)) mod p_i
	weights [3][2]uint64 // −(p0 ⋯ p_(j−1))·2^64 mod p_i
}

var trios sync.Map // from *loops to *trio

func trioOf(kernel job.Kernel) *trio {
	l := loopsOf(kernel)
	if g, ok := trios.Load(l); ok {
		return g.(*trio)
	}
	g := new(trio)
	for i := range g.fields {
		p := Prime(i)
		earlier := uint64(1)
		for j := range i {
			g.weights[i][j] = arith.MulMod(p-earlier, -p, p)
			earlier = arith.MulMod(earlier, Prime(j), p)
		}
		inverse, _ := arith.InvMod(earlier, p)
		g.fields[i], g.inverse[i] = fieldOf(l, p), arith.MulMod(inverse, -p, p)
	}
	trios.Store(l, g)
	return g
}

// digits replaces the words from ≤ i < to of the results of inverse, for up to three primes and
// transforms of a size, by Garner's digits.
func (g *trio) digits(residues [][]uint64, size, from, to int) {
	for i, x := range residues {
		f := g.fields[i]
		leaves := size / f.leaf // x is c·leaves
		for j, digit := range residues[:i] {
			f.addWords(&x[from], &digit[from], to-from, f.factor(f.Mul(g.weights[i][j], uint64(leaves))), &f.c)
		}
		f.store(&x[from], &x[from], to-from, f.factor(f.Mul(g.inverse[i], f.over(leaves))), &f.c)
	}
}

// convolve sets each of up to three residues to what inverse gives for a·b modulo its prime. All
// buffers have Size(n) words, and spare is not used for a square.
func (g *trio) convolve(j job.Job, residues [][]uint64, spare, a, b []uint64, n int) {
	for i, x := range residues {
		t := g.fields[i].transform(j, n)
		t.convolve(x, spare, a, b)
	}
}

func (t *Transform) convolve(x, spare, a, b []uint64) {
	t.forward(x, a)
	if len(a) == len(b) && &a[0] == &b[0] {
		spare = x
	} else {
		t.forward(spare, b)
	}
	t.multiply(x, x, spare, false)
	t.inverse(x)
}
