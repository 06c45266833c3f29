// Package eval answers a request for one value. It asks each method that applies for a plan, runs
// the cheapest, and checks the answer. It holds no formula: methods.go lists where they are.
package eval

import (
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
)

// Evaluator holds what requests share. It is safe for concurrent use.
type Evaluator struct{ brackets *brackets.Engine }

// New returns an evaluator that draws on db, which may be nil.
func New(db *store.DB) *Evaluator { return &Evaluator{brackets.New(db)} }

// A Request says how to compute. No value depends on it. Package quadl has validated it.
type Request struct {
	job.Job
	Evaluator   *Evaluator
	Method      Method       // Brackets if Level is set
	Level       *forms.Level // forces the family of Brackets
	DoubleCheck bool         // compute again by an independent method
	GRH         bool         // Auto may assume the generalized Riemann hypothesis for any class number
}

// Request asks for the cheapest method.
func (e *Evaluator) Request(j job.Job) Request { return Request{Job: j, Evaluator: e, Method: Auto} }

// With is the same request within another job, such as a part of its own.
func (r Request) With(j job.Job) Request {
	r.Job = j
	return r
}

// vanishes reports whether L(χ_D, 1−k) is 0 by parity; ζ(0) is the one exception.
func vanishes(d arith.Discriminant, k arith.Weight) bool { return !d.Fits(k) && (d != 1 || k != 1) }

// Value is L(χ_D, 1−k).
func (r Request) Value(d arith.Discriminant, k arith.Weight) (*big.Rat, error) {
	if err := lvalue.Validate(d, k); err != nil {
		return nil, err
	}
	if vanishes(d, k) {
		r.Explain("the value is 0, because χ_D(−1) ≠ (−1)^k")
		return new(big.Rat), r.Err()
	}
	r.Evaluator.brackets.Expect(k)
	return r.planner(d, k).run()
}

// Cost estimates Value, without printing. It is 0 where Value is 0 by parity or has no method.
func (r Request) Cost(d arith.Discriminant, k arith.Weight) job.Cost {
	if lvalue.Validate(d, k) != nil || vanishes(d, k) {
		return job.Cost{}
	}
	return r.With(r.Quiet()).planner(d, k).cost()
}

func (r Request) planner(d arith.Discriminant, k arith.Weight) planner[*big.Rat] {
	return planner[*big.Rat]{
		Request:   r,
		output:    r.Printing(1, max(lvalue.Log2Bound(d, k), 1)),
		automatic: func(m *entry) bool { return m.automatic(d, k) || r.GRH && m.name == ClassGroup && classNumber(d, k) },
		plan:      func(m *entry) (method.Plan[*big.Rat], error) { return m.checkedPlan(r, d, k) },
		equal:     func(a, b *big.Rat) bool { return a.Cmp(b) == 0 },
	}
}

// ValueMod is L(χ_D, 1−k) modulo m ≥ 1, in [0, m). For a prime m between 2k and 2^64 it sums
// modulo m alone, where that is much faster than the full value.
func (r Request) ValueMod(d arith.Discriminant, k arith.Weight, m *big.Int) (*big.Int, error) {
	if err := lvalue.Validate(d, k); err != nil {
		return nil, err
	}
	if p := r.sumModulus(d, k, m); p != 0 {
		if value, ok, err := r.Evaluator.brackets.Residue(r.Job, d, k, r.choice(), p, r.Cost(d, k).Seconds); err != nil {
			return nil, err
		} else if ok {
			r.Evaluator.brackets.Expect(k)
			return new(big.Int).SetUint64(value), nil
		}
	}
	value, err := r.Value(d, k)
	if err != nil {
		return nil, err
	}
	return lvalue.Reduce(value, m)
}

// sumModulus is m if the value may come from sums modulo m alone, and otherwise 0.
func (r Request) sumModulus(d arith.Discriminant, k arith.Weight, m *big.Int) uint64 {
	if vanishes(d, k) || r.DoubleCheck {
		return 0
	}
	return brackets.SumModulus(k, m)
}

// CostMod estimates ValueMod.
func (r Request) CostMod(d arith.Discriminant, k arith.Weight, m *big.Int) job.Cost {
	full := r.Cost(d, k)
	if p := r.sumModulus(d, k, m); p != 0 && full.Seconds > 0 {
		if alone, ok := r.Evaluator.brackets.ResidueCost(r.Job, d, k, r.choice(), p, full.Seconds); ok {
			return alone
		}
	}
	return full
}

// Coefficients is the family's exact solution at weight k, from the database or solved now.
func (r Request) Coefficients(k arith.Weight, family forms.Family) (*forms.Coefficients, error) {
	if err := lvalue.ValidateWeight(k); err != nil {
		return nil, err
	}
	return r.Evaluator.brackets.Coefficients(r.Job, k, family)
}

// CoefficientsCost estimates Coefficients. It reports false if that returns at once, with a stored
// system or an error.
func (r Request) CoefficientsCost(k arith.Weight, family forms.Family) (job.Cost, bool) {
	if lvalue.ValidateWeight(k) != nil {
		return job.Cost{}, false
	}
	return r.Evaluator.brackets.CoefficientsCost(r.Job, k, family)
}
