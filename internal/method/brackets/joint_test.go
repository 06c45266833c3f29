package brackets

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

func planJointly(j job.Job, d arith.Discriminant, ks []arith.Weight) *jointPlanner {
	return &jointPlanner{query: query{Engine: New(nil), Job: j, d: d}, ks: ks, splits: make([][]split, len(ks))}
}

func TestJointSumsMatchTheEulerProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(25, 1))
	for trial := range 12 {
		j := job.New(t.Context()).WithThreads(1 + trial%3).WithKernel(job.Kernels()[trial/2%len(job.Kernels())])
		var ks []arith.Weight
		for k := arith.Weight(2 + trial%2); k < 90; k += 2 + 2*arith.Weight(rng.IntN(12)) {
			ks = append(ks, k)
		}
		d := arith.Discriminant(0)
		for !d.IsFundamental() {
			d = arith.Discriminant((1 - trial%2*2) * (200 + rng.IntN(20000)))
		}
		want, err := euler.Values(j, d, ks)
		must(t, err)
		p := planJointly(j, d, ks)
		choices := []jointChoice{p.cheapest(forms.BaseFamily(ks[0]), closedForm)}
		for _, family := range forms.Families(ks[0]) {
			if family.Factor(d) != 0 {
				choices = append(choices, p.cheapest(family, solvedNow))
			}
		}
		for _, c := range choices {
			got, err := c.sums.run(j, 1+rng.IntN(3), c.share)
			must(t, err)
			for i, k := range ks {
				if got[i].Cmp(want[i]) != 0 {
					t.Errorf("D = %d, k = %d, %v: got %v", d, k, c.sums[i].formula, got[i])
				}
			}
		}
	}
}

func TestAWrongResidueAtOneWeightFailsAJointSum(t *testing.T) {
	j := job.New(t.Context())
	c := planJointly(j, 100001, []arith.Weight{2, 10, 30}).cheapest(forms.Family{N: 4}, solvedNow)
	for _, s := range c.sums {
		_, err := c.sums.run(j, c.group, c.share)
		must(t, err)
		r, err := s.reduce(j, s.formula, residue.Primes(0, residue.Lanes))
		must(t, err)
		before := r.coefficients[0]
		spoil(r)
		if values, err := c.sums.run(j, c.group, c.share); values != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("k = %d: got %v, %v", s.k, values, err)
		}
		r.coefficients[0] = before
	}
}

func TestJointSumsLeaveFractionsAlone(t *testing.T) {
	for d, ks := range map[arith.Discriminant][]arith.Weight{1: {2}, 5: {2}, 8: {2}, 101: {2, 50}, -4: {3}, -23: {3, 11}, 1001: nil} {
		if _, ok := New(nil).JointPlan(job.New(t.Context()), d, ks); ok {
			t.Errorf("D = %d has a plan at %v", d, ks)
		}
	}
}
