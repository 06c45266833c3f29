package iwasawa

import (
	"maps"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/num/arith"
)

// A Count is the D of a range that have one λ.
type Count struct {
	Lambda       int
	Count, Split int64              // all of them, and those with the trivial zero
	Predicted    float64            // the Count that is expected; 0 for p = 2
	First        arith.Discriminant // the nearest to 0, or 0 if there is none
}

// chance is the probability of λ = r where there is no trivial zero, as Ellenberg, Jain and Venkatesh
// predict it: p^(−r) · Π_{t>r} (1 − p^(−t)). Where there is one, it is that of λ = r+1.
func chance(p uint64, r int) float64 {
	if r < 0 {
		return 0
	}
	product := math.Pow(float64(p), -float64(r))
	for power := product / float64(p); power > 1e-17; power /= float64(p) {
		product *= 1 - power
	}
	return product
}

// Summary is the distribution of λ over a range, from 0 to the largest. For p = 2, where λ can be
// huge and nothing is left to chance, it lists only the λ that occur.
func Summary(r eval.Request, span Range) ([]Count, error) {
	counts := map[int]*Count{}
	var all, split float64
	err := Run(r, span, func(d arith.Discriminant, lambda int) error {
		c := counts[lambda]
		if c == nil {
			c = &Count{Lambda: lambda, First: d}
			counts[lambda] = c
		}
		if d < 0 { // the rows rise
			c.First = d
		}
		c.Count, all = c.Count+1, all+1
		if hasTrivialZero(d, span.Branch) {
			c.Split, split = c.Split+1, split+1
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var summary []Count
	for _, lambda := range slices.Sorted(maps.Keys(counts)) {
		for span.P != 2 && len(summary) < lambda {
			summary = append(summary, Count{Lambda: len(summary)})
		}
		summary = append(summary, *counts[lambda])
	}
	for lambda := 0; lambda < len(summary) && span.P != 2; lambda++ {
		summary[lambda].Predicted = (all-split)*chance(span.P, lambda) + split*chance(span.P, lambda-1)
	}
	return summary, nil
}
