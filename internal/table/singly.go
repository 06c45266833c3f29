package table

import (
	"fmt"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

const singly route.Name = "a value at a time"

const (
	perSingle = 2e-6 // seconds, beside the value itself
	// A value that takes longer has all threads. Quicker ones wait, to be shared out whole.
	heavySeconds = 0.05
	// They wait until each thread has this much to do, or this many values.
	pendingSeconds = 0.25
	pendingValues  = 2048
)

type pair struct {
	d arith.Discriminant
	k arith.Weight
}

// pending is values that are next in the table, of one weight or many.
type pending struct {
	pairs          []pair
	seconds, share float64
}

// singlePlan takes a whole span. It costs nothing if the span has no fundamental D.
func (r *run) singlePlan(s route.Span) route.Plan {
	plan := route.Plan{Span: s, Name: singly, Details: func() string { return r.singleDetails(s) }}
	if count, sample := s.Census(); count > 0 {
		each := r.FundamentalCost(sample, s.K)
		plan.Cost = job.Cost{Seconds: count * (perSingle + each.Seconds), Bytes: each.Bytes}
		if each.Seconds <= heavySeconds {
			plan.Bytes *= float64(r.Threads)
		}
	}
	return plan
}

func (r *run) singleDetails(s route.Span) string {
	const details = "each is found and checked as by a single query"
	if s.K == 1 && s.High > classno.SearchFrom && r.shares() {
		return fmt.Sprintf("%s, which assumes the GRH for |D| > %g", details, classno.SearchFrom)
	}
	return details
}

// singly delivers a piece a value at a time, or leaves its end pending.
func (r *run) singly(plan route.Plan) error {
	count, _ := plan.Census()
	if count == 0 {
		return nil
	}
	each, share := plan.Seconds/count, r.share(plan.Span)/count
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
		q.pairs, q.seconds, q.share = append(q.pairs, pair{d, plan.K}), q.seconds+each, q.share+share
		if heavy || q.seconds > pendingSeconds*float64(r.Threads) || len(q.pairs) >= pendingValues*r.Threads {
			if err := r.flushPending(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *run) flushPending() error {
	q := r.pending
	r.pending = pending{pairs: q.pairs[:0]}
	size := max(len(q.pairs)/(16*r.Threads), 1)
	return r.inOrder(r.Part(q.share), route.CeilDiv(len(q.pairs), size), func(j job.Job, i int, out *outlet) error {
		for _, p := range q.pairs[i*size : min((i+1)*size, len(q.pairs))] {
			if err := r.one(j, p, out); err != nil {
				return err
			}
		}
		return nil
	})
}

// one computes a row as a single query would.
func (r *run) one(j job.Job, p pair, out *outlet) error {
	request := r.Request
	request.Job = j
	value, err := request.Fundamental(p.d, p.k)
	return out.result(p, value, err)
}
