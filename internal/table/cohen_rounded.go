package table

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// roundedCohenRows delivers the plan of a span of Cohen's numbers.
func (r *run) roundedCohenRows(j job.Job, c cohenRows, plan route.Plan) error {
	r.Explain("k = %d, n from %d to %d: %s; %s", c.k, c.first, c.last, plan.Name, plan.Details())
	size := int64(taskSeconds*float64(c.count())/max(plan.Seconds, taskSeconds)) + 1
	return r.inOrder(j, int((c.count()+size-1)/size), func(j job.Job, task int, out *outlet) (err error) {
		first := c.first + int64(task)*size
		for n := first; n <= min(first+size-1, c.last) && err == nil; n++ {
			err = r.roundedRow(j.Quiet(), pair{arith.Discriminant(n), c.k}, out)
		}
		return err
	})
}

// cohenPlan is the rounded plan of a span of Cohen's numbers, or else has only the cost of the exact values.
func (r *run) cohenPlan(k arith.Weight, s route.Span) route.Plan {
	if plan := r.roundedPlan(k, s, job.Cost{}); plan.Name == rounding {
		return plan
	}
	exact := r.cohenRows(k, s).cost()
	if plan := r.roundedPlan(k, s, exact); plan.Name == rounding {
		return plan
	}
	return route.Plan{Cost: exact}
}

// cohen delivers a span of Cohen's numbers.
func (r *run) cohen(k arith.Weight, s route.Span) error {
	j, rows := r.Part(r.share(k, s)), r.cohenRows(k, s)
	if r.table.mayRound(r.Request, k) && !s.Empty() {
		if plan := r.cohenPlan(k, s); plan.Name == rounding {
			return r.roundedCohenRows(j, rows, plan)
		}
	}
	return rows.deliver(j)
}
