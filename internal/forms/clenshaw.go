package forms

import (
	"context"

	"github.com/quadl/quadl/internal/num/residue"
)

// Weighted returns brackets whose row has the one column Σ c_j·S_j. That takes about half the time
// of the separate S_j, as Clenshaw's method sums over j without ever forming the polynomials.
func (b *Brackets) Weighted(c []residue.Vec) *Brackets {
	weighted := *b
	weighted.weights = residue.MakeVecs(len(c) + 1) // with SigmaPair the last σ² may have no column
	weighted.scale = []residue.Vec{b.ring.Uint(2)}  // for ±s
	b.ring.Mul(weighted.weights[:len(c)], c, b.scale)
	return &weighted
}

// addWeighted adds Σ_s Σ_j weight_j·h_j(s)·f_{K−2j}(n) to total, for a program of one row whose
// entries are given. It stops short if ctx is done.
func (b *Brackets) addWeighted(ctx context.Context, w *workspace, p *program, e *entries, total *residue.Vec) {
	ring, intercept, ones := b.ring, sized(&w.intercept, len(b.ratio)), sized(&w.factors, p.batchLen)
	ring.Scale(intercept, b.ratio, ring.Uint(p.batches[0].m))
	residue.Fill(ones[:p.batches[0].terms.len()], ring.One())
	var withGap, without residue.Vec // Σ t·b_1 and Σ b_1
	for i := 0; i < len(p.batches) && ctx.Err() == nil; i++ {
		terms := &p.batches[i]
		n, main, further := terms.terms.len(), within(p.main, terms.terms), within(p.further, terms.further)
		power, ratio := b.startPowers(w, within(p.primes, terms.large), terms.m)
		places, state := within(p.places, terms.large)[n:], sized(&w.h, 6*n)
		c := residue.Clenshaw{
			Factor: state[:n], Power: power[:n], Ratio: ratio[:n], Spare: state[5*n:],
			T: state[n : 2*n], Square: state[2*n : 3*n], B1: state[3*n : 4*n], B2: state[4*n : 5*n],
		}
		ring.Add(c.Factor, c.Power, ones)
		if b.passes > 1 {
			ring.LoadUpTo(c.T, within(p.gaps, terms.terms), terms.m)
		}
		if b.passes > 2 {
			ring.Mul(c.Square, c.T, c.T)
		}
		for j := b.passes - 1; ; j-- {
			ring.MulPowers(c.Factor, power[n:], ratio[n:], places)
			ring.MulIndexed(c.Factor, e.row(j), further)
			if j == 0 {
				break
			}
			at := min(j, len(b.slope)-1) // the first step has no b_{j+1} to multiply
			ring.Descend(&c, e.row(j), main, &b.slope[at], &intercept[at])
		}
		// Only the sum of the b_0 is wanted, so the last step is dot products.
		ring.DotIndexed(total, c.Factor, e.row(0), main)
		if c.Known > 0 {
			ring.AddDot(&withGap, c.B1, c.T)
			ring.AddDot(&without, c.B1, ones)
		}
		if c.Known > 1 {
			ring.AddDot(total, c.B2, c.Square)
		}
	}
	if b.passes > 1 {
		*total = ring.Plus(*total, ring.Plus(ring.Times(withGap, b.slope[0]), ring.Times(without, intercept[0])))
	}
}
