package brackets

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// SumModulus is m if bracket sums of weight k can be taken modulo m alone, and otherwise 0.
func SumModulus(k arith.Weight, m *big.Int) uint64 {
	if m != nil && k > 1 && m.IsUint64() && m.Uint64() > 2*uint64(k) && arith.IsPrime(m.Uint64()) {
		return m.Uint64()
	}
	return 0
}

// A modularSum finds L modulo one prime, with two checks. Its coefficients must give the right residue
// at the witness, a small D whose value the Euler product finds exactly. And its bracket sums must
// satisfy the formula's relations.
type modularSum struct {
	query
	formula formula
	p       uint64
	fastest job.Kernel // the kernel asked for; the query has the portable one if p is too long for that
	witness arith.Discriminant
	exact   method.Plan[*big.Rat] // at the witness

	prepareSeconds, sumSeconds float64
	cost                       job.Cost // in all
}

// Residue is L(χ_D, 1−k) modulo a SumModulus p, from sums modulo p alone. It takes the
// cheapest formula that has no denominator divisible by p. It reports false if there is no such formula,
// or if the full value, which takes fullSeconds, would not be much slower.
func (e *Engine) Residue(j job.Job, d arith.Discriminant, k arith.Weight, choice Choice, p uint64, fullSeconds float64) (value uint64, ok bool, err error) {
	sums, err := e.modularSums(j, d, k, choice, p, fullSeconds)
	if err != nil {
		return 0, false, err
	}
	for _, s := range sums {
		if err := s.Admit(s.cost); err != nil {
			return 0, false, err
		}
		value, err = s.run()
		if !errors.Is(err, sturm.ErrUnlucky) {
			return value, err == nil, err
		}
		s.Explain("not possible: %d divides a denominator of %v", p, s.formula)
	}
	return 0, false, nil
}

// modularFormulas lists the formulas that apply and that the choice allows.
func (q query) modularFormulas(whole job.Job, p uint64, fullSeconds float64) (formulas []formula, err error) {
	var solved, closed []formula
	if list, err := q.familyFormulas(); q.Families && err == nil {
		solved = list
	}
	if f, err := q.closedFormula(); q.Closed && err == nil {
		closed = []formula{f}
	}
	seconds := func(f formula) float64 {
		if s, ok := q.planModulo(whole, f, p); ok {
			return s.cost.Seconds
		}
		return math.Inf(1)
	}
	reads := q.readsAtOnce()
	if !reads && q.hasDatabase() && fullSeconds > startSeconds {
		rival := fullSeconds
		for _, f := range slices.Concat(solved, closed) {
			rival = min(rival, seconds(f))
		}
		reads = q.repaysStart(solved, rival, seconds)
	}
	if reads && solved != nil {
		solved, err = q.withStored(solved)
	}
	return append(solved, closed...), err
}

// planModulo reports false if the formula could not be checked. The job whole has the kernel asked for.
func (q query) planModulo(whole job.Job, f formula, p uint64) (s modularSum, ok bool) {
	shape, ok := f.checkedShape()
	if !ok {
		return s, false
	}
	s = modularSum{query: q, formula: f, p: p, fastest: whole.Kernel}
	for s.witness = range f.discriminants {
		if lvalue.Denominator(s.witness, q.k).BitLen() == 1 {
			break
		}
	}
	exact, err := euler.Plan(whole.Quiet(), s.witness, q.k)
	work, sharers := shape.ModuloWork(f.family.Index(q.d)), q.cache.sharers(q.k)
	s.exact, s.sumSeconds = exact, s.seconds(work)
	s.prepareSeconds = f.prepareStage(sharers).seconds(q.Kernel, 1) + f.relationsStage(sharers).seconds(q.Kernel, 1) +
		s.seconds(shape.ModuloWork(f.family.Index(s.witness)))
	s.cost = exact.Plus(job.Cost{Seconds: s.prepareSeconds + s.sumSeconds, Bytes: work.Bytes(1, q.Threads) + 2*f.prepareBytes(1, 1)})
	return s, err == nil
}

// seconds is the time of sums with p in all lanes.
func (s modularSum) seconds(work forms.Work) float64 {
	sums := sumStage(work)
	if s.fastest == job.IFMA && s.Kernel == job.Portable {
		return sums.once + fullWordCost*sums.perRing
	}
	return sums.seconds(s.Kernel, residue.Lanes)
}

// run gives the residue, or sturm.ErrUnlucky.
func (s modularSum) run() (uint64, error) {
	means := s.Means()
	if s.fastest == job.IFMA {
		means = s.WithKernel(job.IFMA).Means()
	}
	s.Explain("method: sums modulo %d alone; %s", s.p, means)
	s.describeFormula(s.formula)
	s.Explain("check: the coefficients must give the residue of the Euler product at D = %d, and the sums at D = %d must satisfy "+
		"linear relations; Options.DoubleCheck computes the full value", s.witness, s.d)
	r, err := s.reduceWithRelations(s.Part(s.prepareSeconds/s.cost.Seconds), s.formula, s.p)
	if err != nil {
		return 0, err
	}
	got, err := s.at(s.Quiet(), r, s.witness)
	if err != nil {
		return 0, err
	}
	s.Reach(s.prepareSeconds / s.cost.Seconds)
	want, err := s.exact.Run(s.Part(s.exact.Seconds / s.cost.Seconds).WithExplain(nil).WithKernel(s.fastest))
	if err != nil {
		return 0, err
	}
	if new(big.Int).Mod(want.Num(), new(big.Int).SetUint64(s.p)).Uint64() != got {
		return 0, fault.Check("%v is wrong modulo %d at D = %d, k = %d; please report this", s.formula, s.p, s.witness, s.k)
	}
	value, err := s.at(s.Part(s.sumSeconds/s.cost.Seconds), r, s.d)
	if err == nil {
		s.Explain("check: passed")
	}
	return value, err
}

// at evaluates the formula at a discriminant, and checks the relations there.
func (s modularSum) at(j job.Job, r *reduction, d arith.Discriminant) (uint64, error) {
	shape, _ := s.formula.checkedShape()
	words, err := forms.SumsModulo(j.WithKernel(s.fastest), shape, s.formula.family.Index(d), s.p)
	if err != nil {
		return 0, err
	}
	ring, sums := r.brackets.Ring(), residue.MakeVecs(len(words))
	ring.Load(sums, words)
	for _, relation := range r.relations {
		if !ring.IsZero(ring.Dot(relation, sums)) {
			return 0, fault.Check("the sums of %v break a relation modulo %d at D = %d, k = %d; please report this", s.formula, s.p, d, s.k)
		}
	}
	return s.formula.divide(ring.Get(ring.Dot(r.coefficients, sums))[0], d, s.p), nil
}
