package lvalue

import (
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// ValidateWeight refuses a k beyond the limits.
func ValidateWeight(k arith.Weight) error {
	switch {
	case k < 1 && k > -arith.MaxWeight:
		return fault.Input("k = %d is below 1: the value is L(χ, s) at s = 1−k, so k is 1−s; for s = %d give k = %d", k, k, 1-k)
	case k < 1:
		return fault.Input("k = %d is below 1: the value is L(χ, s) at s = 1−k, so k is 1−s", k)
	case k > arith.MaxWeight:
		return fault.Input("k = %d is beyond the limit k ≤ 10^6", k)
	}
	return nil
}

// Validate refuses a D that is not a fundamental discriminant, and a D or k beyond the limits.
func Validate(d arith.Discriminant, k arith.Weight) error {
	switch {
	case d == 0:
		return fault.Input("D = 0 is not a discriminant: give 1 for the Riemann zeta function, or a fundamental discriminant such as 5 or -4")
	case d.Abs() > arith.MaxDiscriminant.Abs():
		return fault.Input("D = %d is beyond the limit |D| ≤ 10^18", d)
	case d&3 > 1:
		return fault.Input("D = %d is %d mod 4, and a discriminant is 0 or 1 mod 4: Q(√%d) has discriminant %d; give that, or Options.Field",
			d, d&3, d, arith.FieldDiscriminant(int64(d)))
	case !d.IsFundamental():
		return fmt.Errorf("%w, or Options.Imprimitive for the symbol (D/·) as it stands",
			NotFundamental(big.NewInt(int64(d)), big.NewInt(int64(arith.FieldDiscriminant(int64(d))))))
	}
	return ValidateWeight(k)
}

// NotFundamental refuses a D whose field Q(√D) has another discriminant.
func NotFundamental(d, ofField *big.Int) error {
	return fault.Input("D = %v is not a fundamental discriminant: did you mean %v? Give Options.Field for the character of Q(√D)", d, ofField)
}
