package table

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/weights"
)

const (
	// Fewer weights than this never go by columns, and a table has at most about maxStages.
	minStageWeights, maxStages = 8, 256
	// An estimate looks at about so many weights, and so many pieces of each.
	sampledWeights, sampledPieces = 64, 16
)

// A stage is consecutive weights. They go one after another, unless there is a plan for columns.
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

// nextStage is the most weights whose columns fit in memory, or all if not even the least do.
func (r *run) nextStage(rest part, least, most int) stage {
	for n := most; n >= least && r.shares(); n /= 2 {
		head, _ := rest.split(n)
		plan := weights.NewPlan(r.Request, [2]route.Span{r.table.span(0), r.table.span(1)}, head.first.k, head.last.k)
		if plan.Bytes <= r.limits.Bytes {
			return stage{head, plan}
		}
	}
	return stage{part: rest}
}

// sample adds up a cost over the weights of a part. It looks at a few, but always at the first and
// the last, which a shard may cut short.
func (p part) sample(cost func(route.Span) job.Cost) job.Cost {
	total := cost(p.span(p.first.k))
	if p.weights() > 1 {
		total = total.Then(cost(p.span(p.last.k)))
	}
	stride := arith.Weight(2 * (p.weights()/sampledWeights + 1))
	for parity := range arith.Weight(2) {
		for k := p.first.k + 1 + parity; k < p.last.k; k += stride {
			count := (min(k+stride, p.last.k) - k + 1) / 2
			each := cost(p.span(k + count/2*2))
			total = total.Then(job.Cost{Seconds: float64(count) * each.Seconds, Bytes: each.Bytes})
		}
	}
	return total
}

// piecesCost estimates a part that goes a weight at a time.
func (r *run) piecesCost(p part) job.Cost {
	return p.sample(func(rest route.Span) (total job.Cost) {
		planner := r.planner(rest.K)
		for least := rest.Width() / sampledPieces; !rest.Empty(); {
			plan := planner.next(rest)
			stretch := rest.Head(max(plan.Width(), least))
			total = total.Then(job.Cost{Seconds: over(stretch, plan, planner.next), Bytes: plan.Bytes})
			rest = rest.After(stretch.Width())
		}
		return total
	})
}

// outputCost estimates how the values of a part are reduced, formatted and written.
func (r *run) outputCost(p part) job.Cost {
	row := p.sample(func(s route.Span) job.Cost {
		count, _ := s.Census()
		if count == 0 {
			return job.Cost{}
		}
		bits := max(lvalue.Log2Bound(arith.Discriminant(s.High), min(max(s.K, 1), arith.MaxWeight)), 1)
		each := r.FinishCost(1, bits)
		if r.Modulus == nil {
			each = r.Printing(1, bits)
		} else if r.Modulus.IsUint64() {
			each = r.Printing(1, float64(r.Modulus.BitLen()))
		}
		return job.Cost{Seconds: count * each.Seconds, Bytes: each.Bytes}
	})
	// A batch grows by doubling, and its last row is far shorter than the work of formatting it.
	return job.Cost{Seconds: row.Seconds, Bytes: float64(r.Threads) * (1.5*row.Bytes + workerBatches*BatchBytes)}
}
