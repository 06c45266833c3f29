package cusp

import (
	"cmp"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

func spaceFor(r value.Request, k arith.Weight) (*space, error) {
	if err := validate(r); err != nil {
		return nil, err
	}
	return spaceOf(r.Job, k)
}

func validateIndex(n int64) error {
	switch {
	case n < 0:
		return fault.Input("a cusp form has no coefficient at n = %d: n must not be negative", n)
	case uint64(n) > MaxIndex:
		return fault.Input("n = %d is beyond the limit n ≤ 10^18", n)
	}
	return nil
}

func (s *space) describe(j job.Job) {
	j.Explain("space: cusp forms of weight %d/2, of dimension %d; the first coefficient is at n = %d", 2*s.k+1, s.dim, s.pivots[0])
}

// Value is a view's result at one argument, which is n, or D for Central.
func Value[T any](r value.Request, k arith.Weight, argument int64, view View[T]) (result T, err error) {
	s, err := spaceFor(r, k)
	if err != nil {
		return result, err
	}
	n, d := uint64(argument), arith.Discriminant(argument)
	vanishes := view.rows == fundamental && !d.Fits(k)
	switch {
	case view.rows == every:
		err = validateIndex(argument)
	case vanishes:
		n, err = 0, lvalue.Validate(d, k)
	default:
		n, err = d.Abs(), lvalue.Validate(d, k)
	}
	if err != nil {
		return result, err
	}
	sums, sumsErr := s.planSingle(r.Job, n, r.DoubleCheck)
	plan, err := view.plan(r, s, float64(s.mostBits(n)))
	if err = cmp.Or(err, sumsErr); err != nil {
		return result, err
	}
	if vanishes { // the zero of a decimal needs no constant
		r.Explain("the value is 0, because D has not the sign (−1)^k, and so the functional equation has the sign −1")
		return result, r.Err()
	}
	cost := plan.once.Plus(sums.cost).Plus(job.Cost{Seconds: plan.rowSeconds, Bytes: plan.rowBytes})
	if err := r.Admit(cost); err != nil {
		return result, err
	}
	s.describe(r.Job)
	newConverter, err := plan.open(r.Part(plan.once.Seconds / cost.Seconds))
	if err != nil {
		return result, err
	}
	e, err := sums.run(r.Part(sums.cost.Seconds / cost.Seconds))
	if err != nil {
		return result, err
	}
	defer r.Reach(1)
	return newConverter()(n, e)
}

// Polynomial is the minimal polynomial of a, by rising degree, or its residues.
func Polynomial(r value.Request, k arith.Weight) ([]*big.Rat, error) {
	const result = "the polynomial of a"
	s, err := spaceFor(r, k)
	if err = cmp.Or(err, refuseDigits(r, result)); err != nil {
		return nil, err
	}
	if r.DoubleCheck {
		return nil, fault.Input("Options.DoubleCheck does not apply to %s", result)
	}
	if err := r.Admit(s.polynomialCost().Plus(r.FinishCost(float64(s.dim), float64(int(k)*s.dim)))); err != nil {
		return nil, err
	}
	s.describe(r.Job)
	polynomial, err := s.polynomial(r.Job, s.two.matrix)
	if err != nil {
		return nil, err
	}
	coefficients, finisher := make([]*big.Rat, len(polynomial)), r.NewFinisher(k)
	for i, c := range polynomial {
		coefficients[i] = new(big.Rat).SetInt(c)
		finisher.Apply(coefficients[i].Num())
	}
	r.Reach(1)
	return coefficients, nil
}
