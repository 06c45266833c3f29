// Package brackets is the paper's main method (Sections 6 and 7). Cohen's Eisenstein series of weight
// k + 1/2 has the values L(χ_D, 1−k) as coefficients, and is a combination of Rankin–Cohen brackets of
// θ with Eisenstein series of integral weight. Comparing coefficients gives
//
//	factor(D) · L(χ_D, 1−k) = Σ_j c_j · S_j(D),
//
// where S_j is a bracket sum of package forms, with about √|D| terms, and the c_j depend only on k
// and the family. They are read from the database, solved on the spot, or given by the closed form.
//
// The sums are taken modulo word-size primes, and an Euler product gives the leading bits. The cost
// is about √|D| · k · (the length of the value)/400 vector products.
package brackets

import (
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
)

// An Engine keeps the coefficients that it has prepared. It is safe for concurrent use.
type Engine struct {
	db    *store.DB
	cache cache
}

// New returns an engine that draws on db, which may be nil.
func New(db *store.DB) *Engine { return &Engine{db: db} }

// A Choice says which formulas may be used.
type Choice struct {
	Families bool         // those with a linear system
	Closed   bool         // the closed form
	Level    *forms.Level // if not nil, only the family of this level
}

// A query asks for L(χ_D, 1−k), for a fundamental D that fits k.
type query struct {
	*Engine
	job.Job
	Choice
	d arith.Discriminant
	k arith.Weight
}

// Plan is the cheapest of the families that apply and that the choice allows.
func (e *Engine) Plan(j job.Job, d arith.Discriminant, k arith.Weight, choice Choice) (plan method.Plan[*big.Rat], err error) {
	q := query{e, j, choice, d, k}
	formulas, err := q.familyFormulas()
	if err != nil {
		return plan, err
	}
	if !q.readsAtOnce() {
		s, cost := q.cheapest(formulas)
		if !q.hasDatabase() {
			return s.plan(cost, s.run), nil
		}
		rival := q.rivalSeconds(cost.Seconds)
		switch {
		case q.repaysStart(formulas, rival, q.secondsOf):
		case rival >= hiddenSeconds:
			return s.plan(cost, s.runBesideDatabase), nil
		default:
			q.Explain("database: not read, as the job is too small to gain by it")
			return s.plan(cost, s.run), nil
		}
	}
	if formulas, err = q.withStored(formulas); err != nil {
		return plan, err
	}
	s, cost := q.cheapest(formulas)
	return s.plan(cost, s.run), nil
}

// ClosedPlan is L = Σ w_j·S_j, whose coefficients need no linear system.
func (e *Engine) ClosedPlan(j job.Job, d arith.Discriminant, k arith.Weight) (plan method.Plan[*big.Rat], err error) {
	q := query{e, j, Choice{Closed: true}, d, k}
	f, err := q.closedFormula()
	if err != nil {
		return plan, err
	}
	s, cost := q.cheapest([]formula{f})
	return s.plan(cost, s.run), nil
}

// Expect records a query at weight k. Coefficients are kept, so after many queries at one weight it
// pays to prepare a formula that is dearer to solve and cheaper to sum.
func (e *Engine) Expect(k arith.Weight) { e.cache.count(k) }
