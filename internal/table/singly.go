package table

import (
	"fmt"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

const singly route.Name = "a value at a time"

// Quick values wait until each thread has this many, if their time has not come to pendingSeconds before.
const pendingValues = 2048

type pair struct {
	d arith.Discriminant
	k arith.Weight
}

type pendingRow struct {
	*weight
	d       arith.Discriminant
	rounded bool
}

// pending is values that are next in the table, of one weight or many.
type pending struct {
	rows           []pendingRow
	seconds, share float64
}

func goesSingly(plan route.Plan) bool { return plan.Name == singly || plan.Name == rounding }

// singlePlan takes a whole span. It costs nothing if the span has no fundamental D.
func (p planner) singlePlan(s route.Span) route.Plan {
	plan := route.Plan{Span: s, Name: singly, Details: func() string { return p.singleDetails(s) }}
	if count, sample := s.Census(); count > 0 {
		each := p.singleCost(sample)
		if s.K == 1 {
			each.Seconds += perClassNumber
		}
		plan.Cost = job.Cost{Seconds: count * (perSingle + each.Seconds), Bytes: each.Bytes}
		if each.Seconds <= heavySeconds {
			plan.Bytes *= float64(p.Threads)
		}
	}
	return plan
}

func (r *run) singleDetails(s route.Span) string {
	const details = "each is found and checked as by a single query"
	switch {
	case s.K != 1 || r.DoubleCheck:
	case r.Method == eval.ClassGroup:
		return details + ", which " + classno.Assumption
	case r.Method == eval.Auto && !r.GRH && s.High > classno.SearchFrom:
		return fmt.Sprintf("%s, which %s for |D| > %g", details, classno.Assumption, classno.SearchFrom)
	}
	return details
}

// singly delivers a piece a value at a time, or leaves its end pending.
func (r *run) singly(w *weight, plan route.Plan) error {
	count, _ := plan.Census()
	if count == 0 {
		return nil
	}
	each, share := plan.Seconds/count, r.share(w.k, plan.Span)/count
	heavy, q := each > heavySeconds, &r.pending
	for i := range plan.Width() {
		d := plan.At(i)
		if !d.IsFundamental() || !r.keeps(d) {
			continue
		}
		if heavy {
			if err := r.flushPending(); err != nil {
				return err
			}
		}
		q.rows, q.seconds, q.share = append(q.rows, pendingRow{w, d, plan.Name == rounding}), q.seconds+each, q.share+share
		if heavy || q.seconds > pendingSeconds*float64(r.Threads) || len(q.rows) >= pendingValues*r.Threads {
			if err := r.flushPending(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *run) flushPending() error {
	q := r.pending
	r.pending = pending{rows: q.rows[:0]}
	size := max(len(q.rows)/(16*r.Threads), 1)
	return r.inOrder(r.Part(q.share), route.CeilDiv(len(q.rows), size), func(j job.Job, i int, out *outlet) (err error) {
		for _, p := range q.rows[i*size : min((i+1)*size, len(q.rows))] {
			if p.rounded {
				err = r.roundedRow(j, pair{p.d, p.k}, out)
			} else {
				err = r.single(j, p.weight, p.d, out)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
