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
	together := s.seriesPlan()
	if r.Method != eval.Auto || together.Run == nil ||
		together.Seconds > leastValueSeconds*float64(s.count) && job.Better(s.singlyCost(), together.Cost) {
		if err := s.Admit(s.singlyCost()); err != nil {
			return nil, err
		}
		s.Explain("irregular: the %d values modulo %d are found one at a time", s.count, p)
		return s.singly(s.Job)
	}
	return s.bySeries(together)
}

func (s search) weight(i int) arith.Weight { return s.first + 2*arith.Weight(i) }

func (s search) seriesPlan() weights.Plan {
	spans := [2]route.Span{{K: 0, Low: 1}, {K: 1, Low: 1}} // both empty
	spans[s.first&1].Low, spans[s.first&1].High = s.d.Abs(), s.d.Abs()
	return weights.NewPlan(s.Request, spans, s.first, s.weight(s.count-1))
}

func (s search) bySeries(plan weights.Plan) (found []int, err error) {
	cost, checks := plan.Cost, s.DoubleCheck
	if checks {
		s.DoubleCheck = false // the single values are the second opinion
		cost = cost.Then(s.singlyCost())
	}
	if err := s.Admit(cost); err != nil {
		return nil, err
	}
	s.Explain("irregular: %s", plan.Details)
	share := plan.Seconds / cost.Seconds
	columns, err := plan.Run(s.Part(share), []arith.Discriminant{s.d})
	if err != nil {
		return nil, err
	}
	residue := new(big.Rat)
	for i := range s.count {
		if k := s.weight(i); k != s.pole && columns[0](k, residue).Sign() == 0 {
			found = append(found, int(k))
		}
	}
	if !checks {
		return found, nil
	}
	again, err := s.singly(s.Part(1 - share))
	if err == nil && !slices.Equal(found, again) {
		return nil, fault.Check("for D = %d and p = %d the series gives k = %v, but single values give %v; please report this", s.d, s.Modulus, found, again)
	}
	return again, err
}

func (s search) singlyCost() (total job.Cost) {
	samples := min(s.count, sampledWeights)
	for i := range samples {
		total = total.Then(s.FundamentalCost(s.d, s.weight((2*i+1)*s.count/(2*samples))))
	}
	return job.Cost{Seconds: total.Seconds * float64(s.count) / float64(samples), Bytes: total.Bytes * float64(min(s.Threads, s.count))}
}

func (s search) singly(j job.Job) (found []int, err error) {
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
