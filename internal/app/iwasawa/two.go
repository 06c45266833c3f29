package iwasawa

import (
	"math/bits"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// maxChecked2 is the largest λ_2 that DoubleCheck finds again from λ+1 values.
const maxChecked2 = 300

// ferreroKida is λ_2 of an imaginary quadratic field: −1 + Σ 2^(v_2(q²−1) − 3) over the odd primes
// q | D, and 0 if there is none.
func ferreroKida(d arith.Discriminant) int {
	sum := 0
	for _, f := range arith.Factor(d.Abs()) {
		if f.P != 2 {
			sum += 1 << (bits.TrailingZeros64(f.P-1) + bits.TrailingZeros64(f.P+1) - 3)
		}
	}
	return max(sum-1, 0)
}

func errRealAtTwo() error {
	return fault.Input("at p = 2, λ is served for D < 0 and the twist 1 only: for a real field, give an odd p")
}

// lambda2 is λ_2 by the formula. DoubleCheck finds it again from the 2-adic L-function.
func lambda2(r eval.Request, d arith.Discriminant) (int, error) {
	if d > 0 {
		return 0, errRealAtTwo()
	}
	r.Explain("λ_2 comes from the primes of D, by the formula of Ferrero and Kida")
	lambda := ferreroKida(d)
	if !r.DoubleCheck || d == -8 { // the function of −8 is that of −4 with its pole moved off Z_2
		return lambda, r.Err()
	}
	if lambda > maxChecked2 {
		return 0, fault.Input("λ_2 of D = %d is above %d, too large to find again from L-values: drop Options.DoubleCheck", d, maxChecked2)
	}
	return confirmLambda2(r, d, lambda)
}

// confirmLambda2 returns lambda if the 2-adic L-function of D has that λ-invariant.
func confirmLambda2(r eval.Request, d arith.Discriminant, lambda int) (int, error) {
	r.Explain("double check: by the divided differences of the 2-adic L-function")
	r.DoubleCheck = false
	again, err := fromValues(r, padic.New(d, 2), padic.Branch{P: 2, Twist: 1})
	if err != nil {
		return 0, err
	}
	if again != lambda {
		return 0, fault.Check("λ_2 of D = %d is %d by the formula and %d by the L-function; please report this", d, lambda, again)
	}
	return lambda, nil
}
