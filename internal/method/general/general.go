// Package general computes the exact L(χ, 1−k) for any primitive Dirichlet character, by the three
// independent methods of Sections 2 to 4 of the paper. For conductor F:
//
//	2  bernoulli*.go     −B_k(χ)/k, in integers                   about F·k/4 long additions
//	3  euler_product.go  the functional equation and L(χ̄, k)      the primes up to about kF/17
//	4  approx*.go        the approximate functional equation      about √(F·k·log kF) terms
//
// The last two find each conjugate of the value in a disc, with the root number of rootnumber.go,
// and conjugates.go rounds them. check.go tests every result. docs/internals/characters.md derives the bounds.
//
// Throughout, u is the order of χ, z = exp(2πi/u), and χ(−1) = (−1)^e with e = 0 or 1. The class of n
// is the c with χ(n) = z^c. Sums over n are kept apart by class, so one pass serves every conjugate.
package general

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Method names one of the three methods.
type Method string

// The methods.
const (
	Bernoulli Method = "bernoulli"
	Euler     Method = "euler" // k ≥ 2
	Approx    Method = "approx"
)

// maxValueBits bounds the length of all the coefficients of one value.
const maxValueBits = 1 << 33

// A problem is L(Chi, 1−K), for a primitive character.
type problem struct {
	Chi *dirichlet.Character
	K   arith.Weight
}

// An exactRoute is a method for the exact value, with its parameters chosen.
type exactRoute interface {
	cost(j job.Job) job.Cost
	// numerators are the coefficients of d·L(χ, 1−k), where d is lvalue.CharacterDenominator.
	numerators(w *work) ([]*big.Int, error)
}

// Plan is the method for a primitive character.
func (m Method) Plan(j job.Job, chi *dirichlet.Character, k arith.Weight) (plan method.Plan[cyclo.Element], err error) {
	q := problem{chi, k}
	if err := m.validate(q); err != nil {
		return plan, err
	}
	if chi.Odd() != k.Odd() {
		value := new(big.Rat)
		if chi.Conductor() == 1 && k == 1 {
			value.SetFrac64(-1, 2) // ζ(0)
		}
		plan.Run = func(job.Job) (cyclo.Element, error) { return cyclo.Rational(chi.Order(), value), nil }
		return plan, nil
	}
	r, err := m.route(j, q)
	if err != nil {
		return plan, err
	}
	plan.Cost = r.cost(j).Plus(checkCost(j, q))
	plan.Run = func(j job.Job) (cyclo.Element, error) { return checkedValue(newWork(j, q, plan.Seconds), r) }
	return plan, nil
}

// QuadraticPlan is the method for χ_D.
func (m Method) QuadraticPlan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	general, err := m.Plan(j, dirichlet.Kronecker(d), k)
	return method.Plan[*big.Rat]{Cost: general.Cost, Run: func(j job.Job) (*big.Rat, error) {
		value, err := general.Run(j)
		if err != nil {
			return nil, err
		}
		return value.Coefficients()[0], nil
	}}, err
}

func (m Method) validate(q problem) error {
	switch {
	case m != Bernoulli && m != Euler && m != Approx:
		return fault.Input("method %q does not serve a general character: use bernoulli, euler or approx", m)
	case q.K < 1 || q.K > arith.MaxWeight:
		return fault.Input("k must be from 1 to %d, not %d", arith.MaxWeight, q.K)
	case q.Chi.Modulus() != q.Chi.Conductor():
		return fault.Input("character %s is not primitive: use %s", q.Chi.Label(), q.Chi.Primitive().Label())
	}
	return nil
}

func (m Method) route(j job.Job, q problem) (exactRoute, error) {
	if size := float64(q.Chi.Order()) * valueBits(q); size > maxValueBits {
		return nil, fault.Input("character %s at k = %d needs %.3g GiB for its value, above the limit of 1 GiB: "+
			"lower k or the order", q.Chi.Label(), q.K, size/(1<<33))
	}
	switch m {
	case Euler:
		return newEuler(q)
	case Approx:
		return newApprox(q)
	}
	return newBernoulli(j, q), nil
}

func checkedValue(w *work, r exactRoute) (cyclo.Element, error) {
	numerators, err := r.numerators(w)
	if err == nil {
		err = checkEmbedding(w, numerators)
	}
	if err != nil {
		return cyclo.Element{}, err
	}
	return cyclo.New(w, w.Chi.Order(), numerators, lvalue.CharacterDenominator(w.Chi, w.K))
}

func wordPower(base uint64, exponent int) *big.Int {
	return bigmath.Pow(new(big.Int).SetUint64(base), uint64(exponent))
}
