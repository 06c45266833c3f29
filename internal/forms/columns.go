package forms

import (
	"context"

	"github.com/quadl/quadl/internal/num/residue"
)

// addColumns adds Σ_s h_j(s)·f_{K−2j}(n) to each column of each row of the program, whose entries are
// given. It stops short if ctx is done.
func (b *Brackets) addColumns(ctx context.Context, w *workspace, p *program, e *entries, sums []residue.Vec) {
	intercept, m := sized(&w.intercept, len(b.ratio)), uint64(0)
	for i := 0; i < len(p.batches) && ctx.Err() == nil; i++ {
		terms := &p.batches[i]
		if terms.m != m {
			m = terms.m
			b.ring.Scale(intercept, b.ratio, b.ring.Uint(m))
		}
		var h []residue.Vec
		gaps := within(p.gaps, terms.terms)
		if b.across {
			h = b.polynomialsAcross(w, gaps, intercept)
		} else {
			h = sized(&w.h, (b.passes+1)*len(gaps))
			t := sized(&w.t, 2*len(gaps))
			b.ring.Load(t[:len(gaps)], gaps)
			h = b.polynomials(h, t, intercept)
		}
		b.accumulate(w, sums[terms.row*b.width():][:b.width()], h, p, terms, e)
	}
}

// polynomials returns a row of 2·h_j for each j, within h, which has room for one row more. The first
// half of t holds the terms' m − s², and the second is for their squares.
func (b *Brackets) polynomials(h, t, intercept []residue.Vec) []residue.Vec {
	ring, n := b.ring, len(t)/2
	residue.Fill(h[n:2*n], ring.Plus(ring.One(), ring.One()))
	clear(h[:n]) // h_{−1}
	ring.Mul(t[n:], t, t)
	for j := range b.slope {
		ring.Recur(h[(j+2)*n:][:n], h[(j+1)*n:], h[j*n:], t, t[n:], &b.slope[j], &intercept[j])
	}
	return h[n:]
}

// accumulate multiplies each row of h by f_{K−2j}(n) and sums it. It takes j falling, so that the
// powers p^(K−2j) rise and nothing is divided.
func (b *Brackets) accumulate(w *workspace, sums, h []residue.Vec, p *program, terms *batch, e *entries) {
	ring, stride, perPass := b.ring, len(h)/b.passes, b.shape.columnsPerBracket()
	main, further, places := within(p.main, terms.terms), within(p.further, terms.further), within(p.places, terms.large)
	power, ratio := b.startPowers(w, within(p.primes, terms.large), terms.m)
	for pass := b.passes - 1; pass >= 0; pass-- {
		row, entries := h[pass*stride:][:stride], e.row(pass)
		ring.MulPowers(row, power, ratio, places)
		ring.MulIndexed(row, entries, further)
		for i := 0; i < perPass && pass*perPass+i < len(sums); i++ {
			ring.DotIndexed(&sums[pass*perPass+i], row, entries[i:], main)
		}
	}
}
