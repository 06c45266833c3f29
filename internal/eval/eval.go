// Package eval chooses a method by its estimated cost, runs it and checks the answer.
package eval

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Evaluator computes values, and keeps the coefficients it has prepared. It is safe for concurrent use.
type Evaluator struct {
	db    *store.DB
	cache cache
}

// New returns an evaluator that draws on db, which may be nil.
func New(db *store.DB) *Evaluator { return &Evaluator{db: db} }

// A query asks for L(χ_D, 1−k), for a valid D and k and resolved options.
type query struct {
	*Evaluator
	Options
	d arith.Discriminant
	k arith.Weight
}

func (e *Evaluator) newQuery(d arith.Discriminant, k arith.Weight, o Options) (*query, error) {
	if err := Validate(d, k); err != nil {
		return nil, err
	}
	o, err := o.resolved()
	return &query{e, o, d, k}, err
}

// vanishes reports whether the value is 0 by parity; ζ(0) is the one exception.
func (q *query) vanishes() bool { return !q.d.Fits(q.k) && (q.d != 1 || q.k != 1) }

// Value is L(χ_D, 1−k).
func (e *Evaluator) Value(ctx context.Context, d arith.Discriminant, k arith.Weight, o Options) (*big.Rat, error) {
	q, err := e.newQuery(d, k, o)
	if err != nil {
		return nil, err
	}
	return q.value(ctx)
}

func (q *query) value(ctx context.Context) (*big.Rat, error) {
	if q.vanishes() {
		q.explain("the value is 0, because χ_D(−1) ≠ (−1)^k")
		return new(big.Rat), ctx.Err()
	}
	q.cache.count(q.k)
	return q.planner().run(ctx)
}

// Seconds estimates the time of Value on one thread. It is 0 where Value refuses the request.
func (e *Evaluator) Seconds(d arith.Discriminant, k arith.Weight, o Options) float64 {
	q, err := e.newQuery(d, k, o)
	if err != nil || q.vanishes() {
		return 0
	}
	first, second, err := q.planner().choose()
	if err != nil {
		return 0
	}
	return first.seconds + second.seconds
}

func (q *query) planner() planner[*big.Rat] {
	automatic := []Method{Brackets, Closed, Euler}
	switch {
	case q.k == 1 && q.d.Abs() <= 4:
		automatic = []Method{Bernoulli}
	case q.k == 1:
		automatic = []Method{Brackets, reducedForms}
	}
	return planner[*big.Rat]{q.Options, automatic, q.plan, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }}
}

func (q *query) plan(method Method) (p plan[*big.Rat], err error) {
	switch method {
	case Brackets:
		p, err = q.bracketsPlan()
	case Closed:
		p, err = q.closedPlan()
	case Euler:
		p, err = q.eulerPlan()
	case Hecke:
		p, err = q.heckePlan()
	case reducedForms:
		p, err = q.reducedFormsPlan()
	default:
		p, err = q.generalPlan(method)
	}
	if err == nil && math.IsInf(p.seconds, 1) {
		err = fault.Input("the method %s cannot reach D = %d at k = %d", method, q.d, q.k)
	}
	return p, err
}

// Coefficients is the family's exact solution at weight k, from the database or solved now.
func (e *Evaluator) Coefficients(ctx context.Context, k arith.Weight, family forms.Family, o Options) (*forms.Coefficients, error) {
	o, err := o.resolved()
	if err == nil {
		err = ValidateWeight(k)
	}
	switch {
	case err != nil:
		return nil, err
	case !family.Exists(k):
		return nil, fault.Input("there is no family %v at k = %d; there are: %s", family, k, familyNames(forms.Families(k)))
	case k > forms.MaxSolvedWeight:
		return nil, fault.Input("systems are solved for k up to %d, not for k = %d", forms.MaxSolvedWeight, k)
	}
	stored, err := e.storedSizes(k)
	if err != nil {
		return nil, err
	}
	if _, ok := stored[family]; ok {
		o.explain("coefficients: stored in %s", e.db.Path())
		return e.read(ctx, k, family, o.Kernel)
	}
	if err := Refuse(sturm.Estimate(k, family).Seconds, o); err != nil {
		return nil, err
	}
	o.explain("coefficients: not stored, so solved on the spot with the %v kernel", o.Kernel)
	return sturm.NewWeight(k).Solve(ctx, family, sturm.Options{Kernel: o.Kernel, Threads: o.Threads, Progress: stage(o.Progress, 0, 1)})
}
