package forms

import (
	"sync"

	"github.com/quadl/quadl/internal/residue"
)

// A workspace is the memory that running a program needs.
type workspace struct{ table, h, scratch, intercept []residue.Vec }

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// sized returns n Vecs of a buffer, whose contents are arbitrary.
func sized(buffer *[]residue.Vec, n int) []residue.Vec {
	if len(*buffer) < n {
		*buffer = residue.MakeVecs(n + n/4)
	}
	return (*buffer)[:n]
}

// run adds Σ_s h_j(s)·f_{K−2j}(n) to sums[row·Columns + column], for each row of the program.
func (b *Brackets) run(p *program, sums []residue.Vec) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	ring, brackets, entries := b.ring, b.shape.Brackets(), int(p.table.entries)
	table := sized(&w.table, brackets*entries)
	p.table.build(ring, b.shape, table, sized(&w.scratch, entries+2*len(p.table.primes)))

	intercept, m := sized(&w.intercept, brackets-1), uint64(0)
	for i := range p.batches {
		terms := &p.batches[i]
		if terms.m != m {
			m = terms.m
			ring.Scale(intercept, b.ratio, ring.Uint(m))
		}
		n := len(terms.gaps)
		h, scratch := sized(&w.h, (brackets+1)*n), sized(&w.scratch, 2*n)
		b.polynomials(h, terms, scratch, scratch[n:], intercept)
		b.accumulate(sums[terms.row*b.shape.Columns:][:b.shape.Columns], h[n:], terms, table, w)
	}
}

// accumulate multiplies each h_j(s) by f_{K−2j}(n) and sums. It takes j falling, so that the
// powers p^(K−2j) rise and nothing is divided.
func (b *Brackets) accumulate(sums, h []residue.Vec, terms *batch, table []residue.Vec, w *workspace) {
	ring, n, brackets := b.ring, len(terms.gaps), b.shape.Brackets()
	plus, minus, entries := &terms.large[0], &terms.large[1], len(table)/brackets
	split, large := len(plus.primes), len(plus.primes)+len(minus.primes)
	scratch := sized(&w.scratch, 2*large)
	power, ratio := scratch[:large], scratch[large:]
	startPowers(ring, b.shape, power[:split], ratio[:split], plus.primes)
	if split < large {
		startPowers(ring, b.shape, power[split:], ratio[split:], minus.primes)
		ring.Scale(power[split:], power[split:], table[minusOneEntry])
	}
	for j := brackets - 1; j >= 0; j-- {
		row, values := h[j*n:][:n], table[j*entries:][:entries]
		ring.MulPowers(row, power, ratio, plus.terms)
		if split < large {
			ring.MulPowers(row, power[split:], ratio[split:], minus.terms)
		}
		ring.MulIndexed(row, values, terms.others)
		if b.shape.Function != SigmaPair {
			ring.DotIndexed(&sums[j], row, values, terms.last)
			continue
		}
		ring.DotIndexed(&sums[2*j], row, values, terms.last)
		if 2*j+1 < len(sums) {
			ring.MulIndexed(row, values, terms.second)
			ring.DotIndexed(&sums[2*j+1], row, values, terms.last)
		}
	}
}
