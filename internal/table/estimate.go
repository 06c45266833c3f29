package table

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/weights"
)

const (
	// Fewer weights than this never go by columns, and a table has at most about maxStages.
	minStageWeights, maxStages = 8, 256
	// An estimate looks at about so many weights, and so many pieces of each.
	sampledWeights, sampledPieces = 64, 16
)

// A stage is consecutive weights. They go one after another, unless there is a plan for columns: a
// column is the values of one D at all these weights.
type stage struct {
	part
	columns weights.Plan
}

// schedule cuts a part into stages, and estimates them without printing.
func (r *run) schedule(rest part) (stages []stage, total job.Cost) {
	least, most := max(rest.weights()/maxStages, minStageWeights), rest.weights()
	for rest.weights() > 0 {
		s := r.nextStage(rest, least, min(most, rest.weights()))
		most = s.weights() // later values are no shorter
		cost := r.piecesCost(s.part)
		if s.columns.Run != nil && (s.columns.Seconds < cost.Seconds || r.only == weights.Name) {
			cost = s.columns.Cost
		} else {
			s.columns = weights.Plan{}
		}
		stages, total = append(stages, s), total.Then(cost)
		_, rest = rest.split(s.weights())
	}
	return stages, total
}

// nextStage takes as many weights as have columns that fit in memory, between least and most. If not
// even least weights do, it takes all the rest, with no columns.
func (r *run) nextStage(rest part, least, most int) stage {
	for n := most; n >= least && r.shares() && r.table.Of != Cohen; n /= 2 {
		head, _ := rest.split(n)
		plan := r.columnsPlan(head)
		if plan.Bytes <= r.limits.Bytes {
			return stage{head, plan}
		}
	}
	return stage{part: rest}
}

// columnsPlan plans the L-values of a part by columns. Those of a zeta table must be exact, since ζ(1−k) has a
// denominator, and only the positive D need them.
func (r *run) columnsPlan(p part) weights.Plan {
	request, spans := r.Request, [2]route.Span{r.table.span(0), r.table.span(1)}
	if r.table.Of == LValues {
		return weights.NewPlan(request, spans, p.first.k, p.last.k)
	}
	if spans[0].Empty() || !spans[1].Empty() || spans[0].Low <= 2*uint64(p.last.k)+4 { // rows that are 0, or no integer times ζ(1−k)
		return weights.Plan{}
	}
	request.Modulus = nil
	plan := weights.NewPlan(request, spans, p.first.k, p.last.k)
	if plan.Run != nil {
		plan.Cost = plan.Then(p.sample(func(k arith.Weight, s route.Span) job.Cost {
			if s.Empty() {
				return job.Cost{}
			}
			return r.Riemann(k).Cost()
		}))
	}
	return plan
}

// sample adds up a cost over the weights of a part. The cost rises smoothly with k of one parity, so a
// few weights stand for the rest. The first and the last count singly, as a shard may cut them short.
func (p part) sample(costOf func(arith.Weight, route.Span) job.Cost) job.Cost {
	cost := func(k arith.Weight) job.Cost { return costOf(k, p.span(k)) }
	total := cost(p.first.k)
	if p.weights() > 1 {
		total = total.Then(cost(p.last.k))
	}
	stride := arith.Weight(2 * (p.weights()/sampledWeights + 1))
	for parity := range arith.Weight(2) {
		for k := p.first.k + 1 + parity; k < p.last.k; k += stride {
			count := (min(k+stride, p.last.k) - k + 1) / 2
			each := cost(k + count/2*2)
			total = total.Then(job.Cost{Seconds: float64(count) * each.Seconds, Bytes: each.Bytes})
		}
	}
	return total
}

// piecesCost estimates a part that goes a weight at a time.
func (r *run) piecesCost(p part) job.Cost {
	return p.sample(func(k arith.Weight, rest route.Span) (total job.Cost) {
		if r.table.Of == Cohen {
			return r.cohenPlan(k, rest).Cost
		}
		planner, anyExact := r.planner(k), false
		for least := rest.Width() / sampledPieces; !rest.Empty(); {
			plan := planner.next(rest)
			stretch := rest.Head(max(plan.Width(), least))
			total = total.Then(job.Cost{Seconds: over(stretch, plan, planner.next), Bytes: plan.Bytes})
			rest, anyExact = rest.After(stretch.Width()), anyExact || plan.Name != rounding
		}
		if planner.riemann != nil && anyExact {
			total = total.Then(planner.riemann.Cost())
		}
		return total
	})
}

// valueBits bounds the length of L(χ_D, 1−k) for |D| up to size.
func valueBits(size uint64, k arith.Weight) float64 {
	return max(lvalue.Log2Bound(arith.Discriminant(size), min(max(k, 1), arith.MaxWeight)), 1)
}

// outputCost estimates how the values of a part are multiplied, reduced, formatted and written.
func (r *run) outputCost(p part) job.Cost {
	rows := p.sample(func(k arith.Weight, s route.Span) job.Cost {
		count := float64(s.Width())
		if r.table.Of != Cohen {
			count, _ = s.Census()
		}
		if count == 0 || r.roundedPlan(k, s, job.Cost{}).Name == rounding { // whose cost has the printing
			return job.Cost{}
		}
		each := r.rowCost(k, valueBits(s.High, k))
		return job.Cost{Seconds: count * each.Seconds, Bytes: each.Bytes}
	})
	// A batch grows by doubling, and its last row is far shorter than the work of formatting it.
	return job.Cost{Seconds: rows.Seconds, Bytes: float64(r.Threads) * (1.5*rows.Bytes + workerBatches*BatchBytes)}
}

// rowCost estimates how an L-value of so many bits becomes a row.
func (r *run) rowCost(k arith.Weight, bits float64) job.Cost {
	switch {
	case r.table.Of == Zeta && k.Odd() && k > 1: // ζ(1−k) = 0
		return r.Printing(1, 1)
	case r.table.Of == Zeta:
		bits += valueBits(1, k)
	}
	var product job.Cost
	if r.table.Of != LValues {
		held := bits
		if r.Modulus != nil {
			held = float64(r.Modulus.BitLen())
		}
		product.Seconds = perProduct + bigmath.For(r.Job).MulSeconds(held/2)
	}
	switch {
	case r.Modulus == nil:
		return product.Plus(r.Printing(1, bits))
	case r.Modulus.IsUint64():
		return product.Plus(r.Printing(1, float64(r.Modulus.BitLen())))
	}
	return product.Plus(r.FinishCost(1, bits))
}
