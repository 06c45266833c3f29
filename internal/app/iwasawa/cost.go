package iwasawa

import (
	"math"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/value"
)

// Times on one thread.
const (
	integerSeconds = 40e-9 // to keep the books on an integer, and to deliver its row
	valueSeconds   = 20e-6 // to plan one value
	factorSeconds  = 1e-6  // to factor a small D
	rhoStepSeconds = 20e-9 // for each of the |D|^(1/4) steps that factor a large one

	// A block that is computed a D at a time is short, so that its rows appear soon.
	singlyBlockSeconds = 0.5
	// An earlier value that is computed again explains itself only if it takes this long.
	explainedSeconds = 0.05
)

// A stepRoute is how a block takes one step for its open D.
type stepRoute int

const (
	byTable  stepRoute = iota // the next exact values, from a table
	byValues                  // the same, a value at a time
	byLambda                  // Lambda for each D, from the start; it can use the defining sum
)

// choose is the cheapest route to the n-th values of so many D, of which d is typical.
func (s Range) choose(r eval.Request, n int, count float64, d arith.Discriminant) (stepRoute, job.Cost) {
	r.Job = r.Quiet()
	each := job.Cost{Seconds: factorSeconds + rhoStepSeconds*math.Pow(float64(d.Abs()), 0.25)}
	if s.P != 2 || r.DoubleCheck {
		plan, _ := padic.New(d, s.P).Plan(r, weight(s.Branch, n), digitsOf(s.P, n)) // Lambda will give the error
		each = job.Cost{Seconds: (plan.Seconds + valueSeconds) * float64(n+1), Bytes: plan.Bytes}
	}
	times := func(each job.Cost) job.Cost {
		return job.Cost{Seconds: each.Seconds * count, Bytes: each.Bytes * min(count, float64(r.Threads))}
	}
	best, cost := byLambda, times(each)
	if s.P == 2 || r.DoubleCheck || r.Method != eval.Auto || digitsOf(s.P, n) > wordDigits(s.P) || s.Twist+uint64(n)*s.P > uint64(arith.MaxWeight) {
		return best, cost
	}
	request, rows := s.tableAt(r, n)
	each = r.Cost(d, rows.KFrom)
	if each.Seconds > 0 {
		each.Seconds += valueSeconds
		if job.Better(times(each), cost) {
			best, cost = byValues, times(each)
		}
	}
	if shared := table.Cost(request, rows); shared.Seconds > 0 && job.Better(shared, cost) {
		best, cost = byTable, shared
	}
	return best, cost
}

// tableAt asks for the exact values at the n-th weight.
func (s Range) tableAt(r eval.Request, n int) (value.Request, table.Range) {
	k := arith.Weight(weight(s.Branch, n).Int64())
	return value.Request{Request: r}, table.Range{From: s.From, To: s.To, KFrom: k, KTo: k, Shards: 1}
}

// estimate is the expected cost of a block, and whether it takes any table.
func (s Range) estimate(r eval.Request) (cost job.Cost, tables bool) {
	d, count := s.sample(), max(arith.FundamentalDensity*float64(s.width()), 1)
	cost.Seconds = integerSeconds * float64(s.width())
	for n := 0; d != 0 && count*s.left(n) >= 0.3 && (n == 0 || s.P != 2 || r.DoubleCheck); n++ {
		how, step := s.choose(r, n, count*s.left(n), d)
		cost, tables = cost.Then(step), tables || how == byTable
	}
	return cost, tables
}

// left is the part of all D that are expected to have λ ≥ n.
func (s Range) left(n int) float64 {
	split, part := 0.0, 1.0
	switch p := float64(s.P); s.Twist {
	case 1:
		split = p / (2*p + 2)
	case (s.P + 1) / 2:
		split = 1 / (2*p + 2)
	}
	for r := range n {
		part -= (1-split)*chance(s.P, r) + split*chance(s.P, r-1)
	}
	return max(part, 0)
}

// sample is a D from the middle of the range, with no trivial zero if possible, or 0 if there is none.
func (s Range) sample() (sample arith.Discriminant) {
	middle := s.From + arith.Discriminant(s.width()/2)
	for d := min(middle+100, s.To); d >= max(middle-100, s.From); d-- {
		if d.IsFundamental() {
			sample = d
			if d.Chi(s.P) == -1 {
				break
			}
		}
	}
	return sample
}
