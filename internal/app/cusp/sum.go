package cusp

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// A sum finds e(n) from the bracket sums of one family at n. The primes' product exceeds the bound on
// e(n) by a spare prime, so wrong residues name a row within the bound with a probability below 2^−49.
type sum struct {
	*space
	family forms.Family
	n      uint64
	primes int

	prepareSeconds float64
	cost           job.Cost // in all
}

func (s *space) planSum(j job.Job, family forms.Family, n uint64) sum {
	plan := sum{space: s, family: family, n: n, primes: s.primesFor(n)}
	if j.Kernel != job.Portable { // the lanes left over cost nothing, and whole rings are found in the memo
		plan.primes += -plan.primes & (residue.Lanes - 1)
	}
	plan.prepareSeconds, plan.cost = plan.estimate(j)
	return plan
}

// weighted reports whether the sums are combined as they go. That is faster for one form, but not for two.
func (s sum) weighted() bool { return s.dim == 1 }

func (s sum) index() uint64 { return s.family.Index(s.discriminant(s.n)) }

func (s sum) run(j job.Job) (row, error) {
	if j.Explains() {
		shape := s.family.Shape(s.k)
		j.Explain("formula: %s; values of s: %d; columns: %d", s.name(s.family, s.n), shape.Terms(s.index()), shape.Columns)
		j.Explain("residues: %d primes, at least one of them spare; %s", s.primes, j.Means())
	}
	residues, err := crt.Gather(j, s.dim, s.primes, s.primes, s.modulo)
	if err != nil {
		return nil, err
	}
	e := make(row, s.dim)
	for i := range e {
		value, ok := residues.Nearest(i, new(big.Int), s.bits(i, s.n))
		if !ok {
			return nil, s.beyondBound(s.n)
		}
		e[i] = value
	}
	j.Explain("check: passed; each integer is within its bound")
	return e, nil
}

func (s *space) beyondBound(n uint64) error {
	return fault.Check("the cusp forms at k = %d, n = %d contradict their bound or the spare prime; please report this", s.k, n)
}

// modulo adds e(n) modulo the primes. It leaves out the whole ring of an unlucky prime.
func (s sum) modulo(j job.Job, primes []uint64, to *crt.Residues) error {
	groups, share := slices.Collect(slices.Chunk(primes, residue.Lanes)), s.prepareSeconds/s.cost.Seconds
	reductions := make([]*reduction, len(groups))
	err := j.For(len(groups), func(_, i int) (err error) {
		reductions[i], err = s.reduce(j, s.family, groups[i])
		j.Advance(share / float64(len(groups)))
		return err
	})
	reductions = slices.DeleteFunc(reductions, func(r *reduction) bool { return r == nil })
	if err != nil || len(reductions) == 0 {
		return err
	}
	rings := make([]*forms.Brackets, len(reductions))
	for i, r := range reductions {
		rings[i] = r.brackets
		if s.weighted() {
			rings[i] = r.brackets.Weighted(r.vectors[0])
		}
	}
	rows, err := forms.Sums(j.Part(1-share), rings, s.index())
	if err != nil {
		return err
	}
	for i, r := range reductions {
		addResidues(to, r.ring(), s.finish(r, rows[i]))
	}
	return nil
}

// finish turns the result of forms.Sums into e(n).
func (s sum) finish(r *reduction, sums []residue.Vec) []residue.Vec {
	ring, e := r.ring(), residue.MakeVecs(s.dim)
	if s.weighted() {
		e[0] = sums[0]
	} else {
		r.addCombinations(e, sums)
	}
	if s.family != s.base {
		inverse, _ := ring.Invert(ring.Int(int64(s.family.Factor(s.discriminant(s.n)))))
		ring.Scale(e, e, inverse)
	} else if terms := r.squareTerms(s.n); terms != nil {
		r.addCombinations(e, terms)
	}
	return e
}

// families lists those that serve n, the base family first. Here n/4 must not be admissible. The formula
// of another family holds wherever its factor is not 0, but for two cases. At a square it lacks the
// constant terms. And if p² divides n, for the odd prime p of its level, its left side has e(n/p²) too.
func (s *space) families(n uint64) []forms.Family {
	list, d := []forms.Family{s.base}, s.discriminant(n)
	for _, f := range forms.Families(s.k) {
		if f == s.base || f.Factor(d) == 0 || isSquare(n) {
			continue
		}
		repeated := func(q arith.PrimePower) bool { return q.P > 2 && n%(q.P*q.P) == 0 }
		if !slices.ContainsFunc(arith.Factor(uint64(f.N)), repeated) {
			list = append(list, f)
		}
	}
	return list
}
