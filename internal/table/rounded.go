package table

import (
	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
)

// This file has the route for a table whose values are wanted only to some digits. Each row is found
// alone, as by package realvalue, in a time that hardly grows with D or k.

const rounding route.Name = "only the digits asked for"

// mayRound reports whether the rows of a weight may come rounded. A class number is as short as its digits.
func (r Range) mayRound(request value.Request, k arith.Weight) bool {
	vanishes := r.Of == Zeta && k.Odd()
	return r.MayRound && request.Digits > 0 && request.Modulus == nil && request.Method == eval.Auto && k > 1 && !vanishes
}

// validateWeight refuses a k beyond the limits of the table.
func (r Range) validateWeight(request value.Request, k arith.Weight) error {
	if k > arith.MaxWeight && r.mayRound(request, 2) {
		return realvalue.ValidateWeight(k)
	}
	return request.ValidateWeight(k)
}

// roundedPlan takes a whole span, or has no name if the exact values are cheaper. The cost that is given for
// the exact values leaves out their printing.
func (r *run) roundedPlan(k arith.Weight, s route.Span, exact job.Cost) route.Plan {
	if !r.table.mayRound(r.Request, k) {
		return route.Plan{}
	}
	rows := float64(s.Width()) * r.table.density()
	exact.Seconds += rows * r.rowCost(k, valueBits(s.High, k)).Seconds
	if k <= arith.MaxWeight && exact.Seconds < rows*realvalue.LeastSeconds(k, r.Digits) {
		return route.Plan{}
	}
	plan := route.Plan{Span: s, Name: rounding, Details: func() string { return "each value is found and checked as by a single query" }}
	count, d := r.census(k, s)
	if count > 0 {
		each := realvalue.Negative{D: d, K: k, Zeta: r.table.Of == Zeta}.Cost(r.Request)
		plan.Cost = job.Cost{Seconds: count * (perRounded + each.Seconds), Bytes: each.Bytes * float64(r.Threads)}
	}
	if k > arith.MaxWeight || count > 0 && realvalue.Replaces(plan.Cost, exact) {
		return plan
	}
	return route.Plan{}
}

// density is about the part of the integers whose row is not 0 by parity.
func (r Range) density() float64 {
	if r.Of == Cohen {
		return 0.5
	}
	return arith.FundamentalDensity
}

// census is the number of rows of a span that need an L-value, and a typical D.
func (r *run) census(k arith.Weight, s route.Span) (count float64, sample arith.Discriminant) {
	if r.table.Of != Cohen {
		return s.Census()
	}
	_, sample = route.Span{K: k, Low: max(s.High, 64) - 63, High: max(s.High-1, 4)}.Census()
	return float64(s.Width()) * r.table.density(), sample
}

// roundedRow computes a row to the digits asked for, and delivers it. In a table of Cohen's numbers, D stands for n.
func (r *run) roundedRow(j job.Job, p pair, out *outlet) (err error) {
	request := r.Request
	request.Job = j
	var x decimal.Decimal
	if r.table.Of == Cohen {
		x, err = realvalue.Cohen(request, p.k, int64(p.d))
	} else {
		x, err = realvalue.Negative{D: p.d, K: p.k, Zeta: r.table.Of == Zeta}.Round(request)
	}
	return j.Deliver(func() error {
		if err != nil {
			return out.result(p, nil, err)
		}
		return out.add(Row{D: p.d, K: p.k, Rounded: &x})
	})
}
