package cusp

import (
	"fmt"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// MaxIndex is the limit on n.
const MaxIndex = uint64(arith.MaxDiscriminant)

// A single is the way to e(n) at one n = 4^v·core, where core/4 is not admissible. A sum gives e(core),
// and the relations of T_2 give e(n) from that.
type single struct {
	*space
	n, core uint64
	first   *sum // nil if e(core) is known, or n is not admissible
	second  *sum // for a double check: another family at core, or else the base family at 4·core
	cost    job.Cost
}

func (s *space) planSingle(j job.Job, n uint64, doubleCheck bool) (single, error) {
	plan := single{space: s, n: n, core: n, cost: job.Cost{Seconds: perSingle}}
	if n == 0 || !s.admissible(n) {
		return plan, nil
	}
	for s.two.below(plan.core) != 0 {
		plan.core /= 4
	}
	used := s.base
	if plan.core >= uint64(len(s.known)) {
		first := s.planSum(j, s.base, plan.core)
		if first.cost.Seconds > choiceSeconds {
			first = s.cheapest(j, s.families(plan.core), plan.core)
		}
		plan.first, plan.cost, used = &first, plan.cost.Plus(first.cost), first.family
	}
	if !doubleCheck {
		return plan, nil
	}
	var second sum
	others := slices.DeleteFunc(s.families(plan.core), func(f forms.Family) bool { return f == used })
	switch {
	case len(others) > 0:
		second = s.cheapest(j, others, plan.core)
	case 4*plan.core <= MaxIndex:
		second = s.planSum(j, s.base, 4*plan.core)
	default:
		return plan, fault.Input("only one family serves n = %d, and a check by the sums at 4n is beyond the limit 10^18: drop Options.DoubleCheck", n)
	}
	plan.second, plan.cost = &second, plan.cost.Then(second.cost)
	return plan, nil
}

func (s *space) cheapest(j job.Job, families []forms.Family, n uint64) (best sum) {
	for i, family := range families {
		if plan := s.planSum(j, family, n); i == 0 || job.Better(plan.cost, best.cost) {
			best = plan
		}
	}
	return best
}

// run gives e(n), which the caller must not change.
func (s single) run(j job.Job) (row, error) {
	zero := s.known[0]
	if s.n == 0 || !s.admissible(s.n) {
		j.Explain("the coefficient is 0, because n is 0 or (−1)^k·n is 2 or 3 modulo 4")
		return zero, j.Err()
	}
	first, second, equal := job.Way[row]{Name: s.name(s.base, s.core), Run: s.lookUp}, job.Way[row]{}, equalRows
	if s.first != nil {
		first = s.first.way()
	}
	if s.second != nil {
		second = s.second.way()
	}
	if s.second != nil && s.second.n > s.core {
		second.Name += " with the relation of T_2"
		equal = func(e, above row) bool { return equalRows(s.two.above(s.core, e, zero), above) }
	}
	e, err := job.DoubleCheck(j, first, second, equal)
	if err != nil {
		return nil, err
	}
	if s.core < s.n {
		j.Explain("Hecke: the relations of T_2 lead from n = %d to %d", s.core, s.n)
	}
	for m, below := s.core, zero; m < s.n; m *= 4 {
		e, below = s.two.above(m, e, below), e
	}
	return e, j.Err()
}

func (s single) lookUp(j job.Job) (row, error) {
	j.Explain("formula: %s, one of the small n that are found exactly and meet the Hecke relations", s.name(s.base, s.core))
	return s.known[s.core], nil
}

func (s sum) way() job.Way[row] {
	return job.Way[row]{Name: s.name(s.family, s.n), Seconds: s.cost.Seconds, Run: s.run}
}

func (s *space) name(family forms.Family, n uint64) string {
	return fmt.Sprintf("the family %v at k = %d, n = %d", family, s.k, n)
}

// at is e(n) for side work, whose cost the caller has counted.
func (s *space) at(j job.Job, n uint64, doubleCheck bool) (row, error) {
	plan, err := s.planSingle(j, n, doubleCheck)
	if err != nil {
		return nil, err
	}
	return plan.run(j)
}
