package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// Zeta is the Dedekind zeta function of K = Q(√n) at 1−k, for any n ≠ 0:
//
//	ζ_K(1−k) = ζ(1−k) · L(χ_D, 1−k),  D the discriminant of K;  ζ_K = ζ if n is a square.
func (r Request) Zeta(n int64, k arith.Weight) (*big.Rat, error) {
	d, err := r.fieldDiscriminant(n)
	if err != nil {
		return nil, err
	}
	if d == 1 {
		return r.scaled(d, k, nil)
	}
	if err := lvalue.Validate(d, k); err != nil {
		return nil, err
	}
	if !d.Fits(k) || k.Odd() && k > 1 {
		r.Explain("zeta: one factor of ζ(1−k)·L(χ_D, 1−k) is 0 by parity")
		return new(big.Rat), nil
	}
	factors := r
	if !r.reducible(1, k) || !r.reducible(d, k) {
		factors.Modulus = nil
	}
	value, err := factors.scaled(d, k, nil)
	if err != nil {
		return nil, err
	}
	r.Explain("zeta: that value is multiplied by ζ(1−k), the value for D = 1")
	factors.Method, factors.Level = eval.Auto, nil // few methods apply to D = 1
	riemann, err := factors.scaled(1, k, nil)
	if err != nil {
		return nil, err
	}
	return reduce(times(value, riemann), r.Modulus)
}
