// Package weights is the route for few D at many k. It finds a column at a time: the values of one D
// at all the weights. Modulo an odd prime that is one division of series (series.go). Otherwise the
// Euler products of package euler share their powers (Section 3 of the paper). For a large D,
// bracket sums that share their moments are faster than either (joint.go).
package weights

import (
	"fmt"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/method/classno"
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
	byWay := func(w way, start job.Cost, details string) Plan {
		return Plan{Cost: start, Details: fmt.Sprintf("%s; %s", Name, details)}.by(w, r.Job, spans, to-from)
	}
	if m := r.Modulus; m != nil && m.IsUint64() && m.Uint64() > 2 && arith.IsPrime(m.Uint64()) {
		s := residueSeries{arith.NewModulus(m.Uint64()), max(from, 1), to}
		plan = byWay(s, s.poleCost(r, spans),
			fmt.Sprintf("by a division of series modulo %d; all are checked by the difference equation of the Bernoulli polynomials", m))
	} else if to <= arith.MaxWeight {
		plan = byWay(exact{from, to}, job.Cost{}, "by Euler products that share their powers; each value is checked as by the method euler")
	}
	if to > brackets.MaxJointWeight || plan.Run != nil && plan.Seconds < leastJointSeconds*float64(to-from) {
		return plan
	}
	details := "by bracket sums that share one sieve and their moments; each value is checked by a spare prime and its Euler product"
	if from <= 1 && !spans[1].Empty() {
		details += "; k = 1 is found and checked as by a single query"
		if !r.GRH && spans[1].High > classno.SearchFrom {
			details += fmt.Sprintf(", which %s for |D| > %g", classno.Assumption, classno.SearchFrom)
		}
	}
	if sums := byWay(joint{r, exact{from, to}}, job.Cost{}, details); sums.Run != nil && (plan.Run == nil || job.Better(sums.Cost, plan.Cost)) {
		return sums
	}
	return plan
}

// by completes a plan with the columns of a way, whose first and last weights are so far apart. It
// gives the zero Plan if the way does not apply.
func (plan Plan) by(w way, planning job.Job, spans [2]route.Span, reach arith.Weight) Plan {
	var kept, working float64
	for _, s := range spans {
		if count, sample := s.Census(); count > 0 {
			each, bytes := w.cost(planning, sample)
			plan.Seconds += count * (each.Seconds + perRow*float64(reach)/2)
			kept, working = kept+count*(bytes+100), max(working, (each.Bytes-bytes)*min(count, float64(planning.Threads)))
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
