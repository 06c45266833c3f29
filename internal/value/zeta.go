package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// Zeta is the Dedekind zeta function of K = Q(√n) at 1−k, for any n ≠ 0:
//
//	ζ_K(1−k) = ζ(1−k) · L(χ_D, 1−k),  D the discriminant of K;  ζ_K = ζ if n is a square.
func (r Request) Zeta(n int64, k arith.Weight) (*big.Rat, error) {
	d, err := r.FieldDiscriminant(n)
	if err == nil {
		err = r.ValidateWeight(k)
	}
	switch {
	case err != nil:
		return nil, err
	case d == 1:
		return r.scaled(d, k, nil)
	case !d.Fits(k) || k.Odd() && k > 1:
		r.Explain("zeta: one factor of ζ(1−k)·L(χ_D, 1−k) is 0 by parity")
		return new(big.Rat), nil
	}
	r.Explain("zeta: L(χ_D, 1−k) times ζ(1−k), the value for D = 1")
	return product{r, k, []arith.Discriminant{d, 1}, nil}.inStages()
}
