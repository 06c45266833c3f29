package residue

import (
	"unsafe"

	"github.com/quadl/quadl/internal/job"
)

// An Ascent is some terms that each follow the recurrence of Recur, and are summed at every step.
type Ascent struct {
	H1, H2, T, Square []Vec    // for each term, as in Recur
	Index             []uint32 // for each term, its place in a row of the table
	Table             []Vec    // a row for each step
	Stride            int      // of those rows
	Width             int      // 1 or 2 sums at each step
}

// Ascend takes a step for each slope and intercept. Step j sets, for c < Width,
//
//	sums[j·Width + c] = Σ_i H1[i] · Table[j·Stride + Index[i] + c],
//
// and then Recur puts the next values in H2, and H1 and H2 change roles. A vector kernel has one loop,
// since for a dozen terms the calls would cost as much as the arithmetic.
func (r *Ring) Ascend(sums []Vec, a *Ascent, slope, intercept []Vec) {
	n, steps := len(a.Index), len(slope)
	if r.kernel == job.Portable || n > maxDot || steps == 0 {
		r.ascendByParts(sums, a, slope, intercept)
		return
	}
	ascend := ascendVector
	if a.Width == 2 {
		ascend = ascendPairVector
	}
	ascend(&r.constants, first(sums[:steps*a.Width]), first(a.H1[:n]), first(a.H2[:n]), first(a.T[:n]), first(a.Square[:n]),
		first(slope), first(intercept[:steps]), first(a.Table[:steps*a.Stride]), first(a.Index), a.Stride*int(unsafe.Sizeof(Vec{})), steps, n)
}

func (r *Ring) ascendByParts(sums []Vec, a *Ascent, slope, intercept []Vec) {
	clear(sums[:len(slope)*a.Width])
	h1, h2 := a.H1[:len(a.Index)], a.H2[:len(a.Index)]
	for j := range slope {
		for c := range a.Width {
			r.DotIndexed(&sums[j*a.Width+c], h1, a.Table[j*a.Stride+c:], a.Index)
		}
		r.Recur(h2, h1, h2, a.T, a.Square, &slope[j], &intercept[j])
		h1, h2 = h2, h1
	}
}
