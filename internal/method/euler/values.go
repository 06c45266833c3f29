package euler

import (
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// A stretch is the weights ks[from:to], which one thread finds by a descent or else one by one.
type stretch struct {
	from, to int
	descends bool
	job.Cost
}

// stretches cuts rising weights where they are not consecutive, and where k has grown by a share.
// That gives the threads enough parts, and keeps the cost of a value nearly even within each.
func stretches(j job.Job, d arith.Discriminant, ks []arith.Weight) (list []stretch) {
	longest := min(len(ks)/(4*j.Threads)+16, 1024)
	j.Threads = 1
	for from, to := 0, 1; from < len(ks); from, to = to, to+1 {
		for to < len(ks) && ks[to] == ks[to-1]+2 && to-from < longest && ks[to] <= ks[from]+ks[from]/2 {
			to++
		}
		s, last := stretch{from: from, to: to}, newPlan(j, d, ks[to-1])
		s.Cost = last.cutCheapest()
		if to-from > 1 { // the smallest weight may be the costliest, for a large D
			first := newPlan(j, d, ks[from])
			s.Cost = s.Then(first.cutCheapest())
			s.Seconds *= float64(to-from) / 2
			if cost := (descent{first.k, last.k}).cost(j, d); !math.IsInf(cost.Seconds, 1) && job.Better(cost, s.Cost) {
				s.Cost, s.descends = cost, true
			}
		}
		list = append(list, s)
	}
	return list
}

// Values is L(χ_D, 1−k) for a fundamental D and rising weights k ≥ 2 that fit it. Each is checked by
// spare bits and by a congruence.
func Values(j job.Job, d arith.Discriminant, ks []arith.Weight) ([]*big.Rat, error) {
	for i, k := range ks {
		if err := validate(d, k); err != nil {
			return nil, err
		}
		if i > 0 && k <= ks[i-1] {
			return nil, fault.Input("the weights must rise, but %d follows %d", k, ks[i-1])
		}
	}
	list, values := stretches(j, d, ks), make([]*big.Rat, len(ks))
	var sums *partialSums
	if slices.ContainsFunc(list, func(s stretch) bool { return s.descends }) {
		j.Explain("Dirichlet series with k falling, each term from the last; %s", j.Means())
		var err error
		if sums, err = newPartialSums(j.Quiet(), d); err != nil {
			return nil, err
		}
	}
	whole := 0.0
	for _, s := range list {
		whole += s.Seconds
	}
	err := j.For(len(list), func(_, i int) error {
		s := list[len(list)-1-i] // the costliest first
		own := j.Part(s.Seconds / whole).WithExplain(nil)
		own.Threads = max(j.Threads/len(list), 1)
		if s.descends {
			return descent{ks[s.from], ks[s.to-1]}.values(own, d, sums, values[s.from:s.to])
		}
		for i := s.from; i < s.to; i++ {
			plan, err := Plan(own, d, ks[i])
			if err == nil {
				values[i], err = plan.Run(own.Part(1 / float64(s.to-s.from)))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// ValuesCost estimates Values, with the memory of all its results. Its Seconds are +Inf if one is
// out of reach.
func ValuesCost(j job.Job, d arith.Discriminant, ks []arith.Weight) (cost job.Cost) {
	if slices.ContainsFunc(ks, func(k arith.Weight) bool { return validate(d, k) != nil }) {
		return job.Cost{Seconds: math.Inf(1)}
	}
	list := stretches(j, d, ks)
	for _, s := range list {
		cost = cost.Then(s.Cost)
	}
	cost.Bytes *= float64(min(j.Threads, len(list)))
	for _, k := range ks {
		cost.Bytes += 200 + max(lvalue.Log2Bound(d, k), 0)/7
	}
	return cost
}
