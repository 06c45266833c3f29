// Package weights is the route for few D at many k. It finds a column at a time: the values of one D
// at all the weights. Modulo an odd prime that is one division of series (series.go). Otherwise the
// Euler products of package euler share their powers (Section 3 of the paper).
package weights

import (
	"fmt"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
)

// Name is the route's.
const Name route.Name = "all the weights of each D together"

// A Column sets value to L(χ_D, 1−k), checked, or to its residue, for a k that fits D, and returns it.
// It returns nil for a k that it does not serve.
type Column func(k arith.Weight, value *big.Rat) *big.Rat

// A Plan is the route made ready for some weights. The zero value says that it does not apply.
type Plan struct {
	job.Cost // of all the columns, without printing them
	Details  string
	Run      func(j job.Job, ds []arith.Discriminant) ([]Column, error)
}

// A way finds the columns for the weights of a plan.
type way interface {
	// cost is that of finding a column, and the bytes that it keeps.
	cost(j job.Job, d arith.Discriminant) (cost job.Cost, kept float64)
	column(j job.Job, d arith.Discriminant) (Column, error)
}

// NewPlan takes the D of two spans, the positive and the negative, at the weights from … to.
func NewPlan(r value.Request, spans [2]route.Span, from, to arith.Weight) (plan Plan) {
	var w way = exact{from, to}
	plan.Details = fmt.Sprintf("%s; by Euler products that share their powers; each value is checked as by the method euler", Name)
	if m := r.Modulus; m != nil && m.IsUint64() && m.Uint64() > 2 && arith.IsPrime(m.Uint64()) {
		s := residueSeries{arith.NewModulus(m.Uint64()), max(from, 1), to}
		w, plan.Cost = s, s.poleCost(r, spans)
		plan.Details = fmt.Sprintf("%s; by a division of series modulo %d; all are checked by the difference equation of the Bernoulli polynomials", Name, m)
	} else if to > arith.MaxWeight {
		return Plan{}
	}
	var kept, working float64
	for _, s := range spans {
		if count, sample := s.Census(); count > 0 {
			each, bytes := w.cost(r.Job, sample)
			plan.Seconds += count * (each.Seconds + perRow*float64(to-from)/2)
			kept, working = kept+count*(bytes+100), max(working, (each.Bytes-bytes)*min(count, float64(r.Threads)))
		}
	}
	if math.IsInf(plan.Seconds, 1) {
		return Plan{}
	}
	plan.Bytes += kept + working
	plan.Run = func(j job.Job, ds []arith.Discriminant) ([]Column, error) {
		columns, threads := make([]Column, len(ds)), max(j.Threads/max(len(ds), 1), 1)
		return columns, j.For(len(ds), func(_, i int) (err error) {
			part := j.Part(1 / float64(len(ds))).WithThreads(threads).WithExplain(nil)
			columns[i], err = w.column(part, ds[i])
			part.Reach(1)
			return err
		})
	}
	return plan
}
