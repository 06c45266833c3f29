// Package irregular finds the irregular pairs of χ_D: the k from 1 to p − 1, of the parity that fits D,
// for which the odd prime p divides the numerator of L(χ_D, 1−k). By Kummer's congruences no other k
// tells more. It needs every weight modulo p, which one division of series gives (table/weights). For a
// large D and a small p, the values are cheaper one at a time.
package irregular

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/weights"
	"github.com/quadl/quadl/internal/value"
)

// MaxPrime is the limit on p. Memory may set a lower one.
const MaxPrime = 1e9

const (
	leastValueSeconds = 2e-6 // no single value is quicker
	sampledWeights    = 8    // stand for all, in the estimate of the single values
)

// A search looks through the weights first, first + 2, … of one D and p.
type search struct {
	value.Request // modulo p
	d             arith.Discriminant
	first         arith.Weight
	count         int
	pole          arith.Weight // the one k with p in the denominator of its value, or 0
}

// Weights lists the k of the irregular pairs (p, k), rising. A double check takes both routes.
func Weights(r value.Request, d arith.Discriminant, p int64) ([]int, error) {
	if err := lvalue.Validate(d, 1); err != nil {
		return nil, err
	}
	if p < 3 || p > MaxPrime || !arith.IsPrime(uint64(p)) {
		return nil, fault.Input("p = %d is not an odd prime up to 10^9", p)
	}
	r.Modulus = big.NewInt(p)
	s := search{Request: r, d: d, first: arith.Weight(2 - padic.DefaultTwist(d)), count: int(p / 2)}
	if d == 1 {
		s.count-- // its pole is at the last weight, p − 1
	} else if d.Abs() == uint64(p) {
		s.pole = arith.Weight(p / 2)
	}
	if s.count == 0 {
		return nil, nil
	}
	plan := s.seriesPlan()
	first, cost := job.Way[[]int]{Name: "the series", Seconds: plan.Seconds, Run: s.bySeries(plan)}, plan.Cost
	var second job.Way[[]int]
	if r.Method != eval.Auto || plan.Run == nil ||
		plan.Seconds > leastValueSeconds*float64(s.count) && job.Better(s.singlyCost(), plan.Cost) {
		first.Run, cost = s.singly, s.singlyCost() // a double check is then that of each value
	} else if s.DoubleCheck {
		s.DoubleCheck = false
		checking := s.singlyCost()
		second, cost = job.Way[[]int]{Name: "single values", Seconds: checking.Seconds, Run: s.singly}, cost.Then(checking)
	}
	if err := r.Admit(cost); err != nil {
		return nil, err
	}
	return job.DoubleCheck(r.Job, first, second, slices.Equal)
}

func (s search) weight(i int) arith.Weight { return s.first + 2*arith.Weight(i) }

func (s search) seriesPlan() weights.Plan {
	spans := [2]route.Span{{K: 0, Low: 1}, {K: 1, Low: 1}} // both empty
	spans[s.first&1].Low, spans[s.first&1].High = s.d.Abs(), s.d.Abs()
	return weights.NewPlan(s.Request, spans, s.first, s.weight(s.count-1))
}

func (s search) bySeries(plan weights.Plan) func(job.Job) ([]int, error) {
	return func(j job.Job) (found []int, err error) {
		j.Explain("irregular: %s", plan.Details)
		columns, err := plan.Run(j, []arith.Discriminant{s.d})
		if err != nil {
			return nil, err
		}
		residue := new(big.Rat)
		for i := range s.count {
			if k := s.weight(i); k != s.pole && columns[0](k, residue).Sign() == 0 {
				found = append(found, int(k))
			}
		}
		return found, nil
	}
}

func (s search) singlyCost() (total job.Cost) {
	samples := min(s.count, sampledWeights)
	for i := range samples {
		total = total.Then(s.FundamentalCost(s.d, s.weight((2*i+1)*s.count/(2*samples))))
	}
	return job.Cost{Seconds: total.Seconds * float64(s.count) / float64(samples), Bytes: total.Bytes * float64(min(s.Threads, s.count))}
}

func (s search) singly(j job.Job) (found []int, err error) {
	j.Explain("irregular: the %d values modulo %d are found one at a time", s.count, s.Modulus)
	each, vanishes := s.Request, make([]bool, s.count)
	each.Job = j.Quiet().WithThreads(max(j.Threads/s.count, 1))
	err = j.For(s.count, func(_, i int) error {
		defer j.Advance(1 / float64(s.count))
		i = s.count - 1 - i // the last weight first: a forced method that cannot reach it is refused at once
		if s.weight(i) == s.pole {
			return nil
		}
		residue, err := each.Fundamental(s.d, s.weight(i))
		vanishes[i] = err == nil && residue.Sign() == 0
		return err
	})
	if err != nil {
		return nil, err
	}
	for i, zero := range vanishes {
		if zero {
			found = append(found, int(s.weight(i)))
		}
	}
	return found, nil
}
