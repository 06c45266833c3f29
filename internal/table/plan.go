package table

import (
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/hurwitz"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
	"github.com/quadl/quadl/internal/table/walk"
)

// A planner chooses between the two routes of one weight. Each route plans as much of a span as it can
// take at once, from the start.
type planner struct {
	*run
	*weight
	narrow func(route.Span) route.Plan // the time grows with the width
	wide   func(route.Span) route.Plan // the time is nearly that of all the D from 0 on
}

// shares reports whether the request leaves the choice of formulas to the table.
func (r *run) shares() bool { return r.Method == eval.Auto && !r.DoubleCheck }

func (r *run) planner(k arith.Weight) planner {
	w, budget := r.weightAt(k), r.limits.Bytes
	switch {
	case !r.shares() || w.vanishes():
		none := func(route.Span) route.Plan { return route.Plan{} }
		return planner{r, w, none, none}
	case k == 1:
		return planner{
			r, w,
			func(s route.Span) route.Plan { return r.narrowClassNumbers(s, budget) },
			func(s route.Span) route.Plan { return hurwitz.Plan(r.Job, s, budget) },
		}
	}
	formula := sums.New(w.values, k, r.limits)
	return planner{r, w, formula.ByAdditions, formula.ByTransforms}
}

// narrowClassNumbers chooses between a walk over the forms and a search in each class group.
func (r *run) narrowClassNumbers(rest route.Span, budget float64) route.Plan {
	forms, groups := walk.Plan(r.Job, rest, budget), walk.GroupsPlan(r.Job, rest, budget, r.GRH)
	switch {
	case forms.Run == nil || r.only == walk.Groups:
		return groups
	case groups.Run == nil || r.only == walk.Name || forms.Seconds*float64(groups.Width()) < groups.Seconds*float64(forms.Width()):
		return forms
	}
	return groups
}

// next plans the head of a span that is not empty. No exact route is planned if rounded values cost less
// than even the printing of exact ones.
func (p planner) next(rest route.Span) route.Plan {
	if !p.table.mayRound(p.Request, p.k) {
		return p.nextExact(rest)
	}
	if rounded := p.roundedPlan(p.k, rest, job.Cost{}); rounded.Name == rounding {
		return rounded
	}
	exact := p.nextExact(rest)
	cost := exact.Cost
	if p.riemann != nil {
		cost = cost.Then(p.riemann.Cost())
	}
	if rounded := p.roundedPlan(p.k, exact.Span, cost); rounded.Name == rounding {
		return rounded
	}
	return exact
}

func (p planner) nextExact(rest route.Span) route.Plan {
	near := p.nextNarrow(rest)
	if p.only != "" && near.Name == p.only {
		return near
	}
	wide := p.wide(rest)
	if wide.Run != nil && (wide.Name == p.only || wide.Seconds < over(wide.Span, near, p.nextNarrow)) {
		return wide
	}
	return near
}

// nextNarrow chooses between the narrow route and single values.
func (p planner) nextNarrow(rest route.Span) route.Plan {
	shared := p.narrow(rest)
	if shared.Run == nil {
		return p.singlePlan(rest.Head(max(rest.At(0).Abs()/4, 1<<12)))
	}
	if single := p.singlePlan(shared.Span); single.Seconds == 0 || single.Seconds <= shared.Seconds && shared.Name != p.only {
		return single
	}
	return shared
}

// over is the seconds of a whole span whose first piece is given. If more pieces are needed, a piece
// from the middle stands for them all.
func over(s route.Span, first route.Plan, next func(route.Span) route.Plan) float64 {
	if s.Width() > first.Width() {
		first = next(s.After((s.Width() - first.Width()) / 2))
	}
	return first.Seconds * float64(s.Width()) / float64(first.Width())
}

// opening is a head of the table's first piece whose rows come soon, or that piece itself.
func (p planner) opening(plan route.Plan) route.Plan {
	slow := func(seconds float64) bool { return !goesSingly(plan) && (1-plan.RowShare)*plan.Seconds > seconds }
	for slow(openingSeconds) {
		short := p.next(plan.Head(plan.Width()/16 + 1))
		if short.Seconds > plan.Seconds/12 {
			break
		}
		plan = short
	}
	if slow(4 * openingSeconds) { // far from 0, any shared piece is slow
		sample := p.singlePlan(plan.Head(1024))
		if width := uint64(float64(sample.Width()) * openingSeconds / (4 * sample.Seconds)); sample.Seconds > 0 && width > 0 {
			return p.singlePlan(plan.Head(width))
		}
	}
	return plan
}
