package forms

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/residue"
)

// denseRows is the bracket sums at indices so many and so small that each n = (m − s²)/N comes up
// several times. Then every f_r(n) gets an entry of its own, and nothing is factored. The entries of
// all j would not fit the cache, so it goes through all the rows for a few j at a time.
type denseRows struct {
	dictionary dictionary
	rows       []denseRow
	gaps       []uint64 // for each term, m − s²
	entries    []uint32 // for each term, the entry of f_r(n)
}

type denseRow struct {
	m       uint64
	terms   span
	hasZero bool // the first term is s = 0, which has no partner −s
}

// A sweep is one run through the rows. It takes as many j as let its entries stay in the second-level
// cache, but at least a few, since it reads and writes the running values of every term. The two
// numbers are set by BenchmarkMatrix in package sturm.
const cachedEntries, leastSweep = 5000, 4

func newDenseRows(shape Shape, indices []uint64, greatestN uint64) *denseRows {
	d := &denseRows{}
	d.dictionary.reset(shape.Function, false, int(max(greatestN, 3)))
	for _, m := range indices {
		seq := shape.sequence(m)
		d.rows = append(d.rows, denseRow{m, span{len(d.gaps), len(d.gaps) + seq.Len}, seq.Len > 0 && seq.Start == 0})
		for t := range seq.Len {
			gap := m - uint64(seq.S(t)*seq.S(t))
			n, minus := gap/shape.N, uint64(0)
			if shape.Function == SigmaPair || shape.Function == Rho {
				minus = n >> bits.TrailingZeros64(n) >> 1 & 1
			}
			d.gaps, d.entries = append(d.gaps, gap), append(d.entries, d.dictionary.mainEntry(n, minus))
		}
	}
	return d
}

// eval sets each column of each row to its bracket sum.
func (d *denseRows) eval(b *Brackets, w *workspace, dst []residue.Vec) {
	ring, terms, width, perPass := b.ring, len(d.gaps), b.width(), b.shape.columnsPerBracket()
	h, t := sized(&w.h, 2*terms), sized(&w.t, 2*terms) // 2·h_j and 2·h_{j−1}; t and t²
	ring.Load(t[:terms], d.gaps)
	ring.Mul(t[terms:], t, t)
	residue.Fill(h[:terms], ring.Plus(ring.One(), ring.One()))
	clear(h[terms:])
	indices := sized(&w.factors, len(d.rows))
	for i, row := range d.rows {
		indices[i] = ring.Uint(row.m)
		if row.hasZero {
			h[row.terms.from] = ring.One()
		}
	}
	sweep := max(cachedEntries/d.dictionary.len(), leastSweep) &^ 1 // even, so that h keeps its order
	if ring.Kernel().Doubles() {
		sweep = max(sweep, 2*leastSweep) // this Ascend prefetches the entries, so they need not fit the cache
	}
	// The step after the last j is taken too, with any constants.
	slope, ratio := append(slices.Clip(b.slope), residue.Vec{}), append(slices.Clip(b.ratio), residue.Vec{})
	intercept, sums := sized(&w.intercept, sweep), residue.MakeVecs(min(sweep, b.passes)*perPass)
	for first := 0; first < b.passes; first += sweep {
		// The entries of these j are those of the last passes of a shape that ends with them.
		part := *b
		part.passes = min(sweep, b.passes-first)
		part.shape.Columns = (first + part.passes) * perPass
		w.entries.known = 0
		w.entries.update(&part, &d.dictionary, w)
		a := residue.Ascent{Table: w.entries.store, Stride: w.entries.stride, Width: perPass}
		from, to := first*perPass, min(part.shape.Columns, width)
		for i, row := range d.rows {
			at := row.terms.from
			a.H1, a.H2, a.T, a.Square, a.Index = h[at:], h[terms+at:], t[at:], t[terms+at:], within(d.entries, row.terms)
			ring.Scale(intercept[:part.passes], ratio[first:], indices[i])
			ring.Ascend(sums, &a, slope[first:][:part.passes], intercept)
			ring.Mul(dst[i*width:][from:to], sums, b.scale[from:])
		}
	}
}
