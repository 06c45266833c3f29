// Package value computes what people build from L(χ, 1−k): values with Euler factors removed,
// generalized Bernoulli numbers, Dedekind zeta values and Cohen's H(k, n), each exactly or modulo an
// integer. Each is a product
//
//	(an elementary factor for each of a few primes) · (one or two L-values),
//
// and costs little more than those values. They come from package eval or, modulo a prime power,
// from package padic, which reaches k = 10^18. H(k, n) is defined in Section 6 of the paper.
package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// MaxResidueWeight is the limit on k where the modulus is a prime power.
const MaxResidueWeight arith.Weight = 1e18

// A Request says how to compute, and in which form a value is wanted.
type Request struct {
	eval.Request
	Modulus   *big.Int // if not nil, results are integers from 0 to Modulus − 1
	Bernoulli bool     // B_{k,χ} in place of L(χ, 1−k)
}

// ValidateWeight refuses a k beyond the limits of this request for a real character.
func (r Request) ValidateWeight(k arith.Weight) error {
	switch {
	case k == 0 && r.Bernoulli:
		return nil
	case k <= arith.MaxWeight:
		return lvalue.ValidateWeight(k)
	case r.Modulus == nil:
		return fault.Input("k = %d is beyond the limit k ≤ 10^6; with a prime or a prime power as Options.Mod, the limit is 10^18", k)
	case k > MaxResidueWeight:
		return fault.Input("k = %d is beyond the limit k ≤ 10^18", k)
	case !r.moduloPrimePower():
		return fault.Input("k = %d is beyond the limit k ≤ 10^6, which needs a modulus p^n with a prime p < 2^64 and n ≤ %d: "+
			"give each prime power of this one in turn as Options.Mod", k, padic.MaxDigits)
	}
	return nil
}

func (r Request) moduloPrimePower() bool {
	if r.Modulus == nil {
		return false
	}
	_, n := padic.PrimePower(r.Modulus)
	return n > 0
}

// validate refuses a D that is not fundamental, and a k beyond the limits.
func (r Request) validate(d arith.Discriminant, k arith.Weight) error {
	if err := lvalue.Validate(d, 1); err != nil {
		return err
	}
	return r.ValidateWeight(k)
}

// The work on a modulus or a factor of up to this many bits is too little to be worth estimating.
const shortBits = 1 << 12

func (r Request) hasShortModulus() bool { return r.Modulus.BitLen() <= shortBits }

// evalRefuses reports whether an L-value of this cost is refused while Method or DoubleCheck is set.
// The caller then asks package eval for the value, to get a refusal that names the option to drop.
func (r Request) evalRefuses(cost job.Cost) bool {
	return (r.Method != eval.Auto || r.DoubleCheck) && r.Refusal(cost) != nil
}
