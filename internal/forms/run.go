package forms

import (
	"context"
	"sync"

	"github.com/quadl/quadl/internal/num/residue"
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
// It stops short if ctx is done.
func (b *Brackets) run(ctx context.Context, p *program, sums []residue.Vec) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	ring, brackets, entries := b.ring, b.shape.Brackets(), int(p.table.entries)
	table := sized(&w.table, brackets*entries)
	p.table.build(ring, b.shape, table, sized(&w.scratch, entries+2*len(p.table.primes)))

	intercept, m := sized(&w.intercept, brackets-1), uint64(0)
	for i := 0; i < len(p.batches) && ctx.Err() == nil; i++ {
		terms := &p.batches[i]
		if terms.m != m {
			m = terms.m
			ring.Scale(intercept, b.ratio, ring.Uint(m))
		}
		n := terms.terms.len()
		h, scratch := sized(&w.h, (brackets+1)*n), sized(&w.scratch, 2*max(n, terms.large.len()))
		b.polynomials(h, p.gaps[terms.terms.from:terms.terms.to], terms.hasZero, scratch, intercept)
		b.accumulate(sums[terms.row*b.shape.Columns:][:b.shape.Columns], h[n:], p, terms, table, scratch)
	}
}

// accumulate multiplies each h_j(s) by f_{K−2j}(n) and sums. It takes j falling, so that the
// powers p^(K−2j) rise and nothing is divided.
func (b *Brackets) accumulate(sums, h []residue.Vec, p *program, terms *batch, table, scratch []residue.Vec) {
	ring, n, entries := b.ring, terms.terms.len(), int(p.table.entries)
	last, places := p.last[terms.terms.from:terms.terms.to], p.places[terms.large.from:terms.large.to]
	others, second := p.pairs[terms.others.from:terms.others.to], p.pairs[terms.second.from:terms.second.to]
	power, ratio := scratch[:len(places)], scratch[len(places):][:len(places)]
	startPowers(ring, b.shape, power, ratio, p.primes[terms.large.from:terms.large.to])
	ring.Scale(power[terms.plus:], power[terms.plus:], table[minusOneEntry])
	for j := b.shape.Brackets() - 1; j >= 0; j-- {
		row, values := h[j*n:][:n], table[j*entries:][:entries]
		ring.MulPowers(row, power, ratio, places)
		ring.MulIndexed(row, values, others)
		if b.shape.Function != SigmaPair {
			ring.DotIndexed(&sums[j], row, values, last)
			continue
		}
		ring.DotIndexed(&sums[2*j], row, values, last)
		if 2*j+1 < len(sums) {
			ring.MulIndexed(row, values, second)
			ring.DotIndexed(&sums[2*j+1], row, values, last)
		}
	}
}
