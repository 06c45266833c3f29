package abelian

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// lowestTerms is numerator/denominator, for a numerator ≠ 0 and a denominator > 0 each of whose primes
// divides a member of support. It consumes both. The gcd of math/big takes quadratic time, so it is
// taken only of short numbers.
func lowestTerms(j job.Job, numerator, denominator *big.Int, support []*big.Int) (*big.Rat, error) {
	engine, negative := bigmath.For(j), numerator.Sign() < 0
	twos := min(numerator.TrailingZeroBits(), denominator.TrailingZeroBits())
	numerator.Abs(numerator).Rsh(numerator, twos)
	denominator.Rsh(denominator, twos)
	// Every prime that divides both numbers divides common. It is squared after each division, so that a
	// high power of a prime goes in few rounds.
	for common := sharedPart(j, numerator, support); j.Err() == nil; engine.Mul(common, common, common) {
		common = sharedPart(j, denominator, []*big.Int{sharedPart(j, numerator, []*big.Int{common})})
		if common.BitLen() == 1 {
			break
		}
		numerator, _ = engine.QuoRem(numerator, common)
		denominator, _ = engine.QuoRem(denominator, common)
	}
	if negative {
		numerator.Neg(numerator)
	}
	fraction := new(big.Rat).SetInt(numerator)
	fraction.Denom().Set(denominator) // a reference into the fraction, so that it takes no gcd
	return fraction, j.Err()
}

// sharedPart is gcd(n, Π factors) for a few factors. For many, it is the product of the sharedPart of each
// half of them, which has the same primes as that gcd. The result is not valid if the job is cancelled.
func sharedPart(j job.Job, n *big.Int, factors []*big.Int) *big.Int {
	product := productOf(j, factors)
	_, rest := bigmath.For(j).QuoRem(n, product)
	if len(factors) <= 1024 || j.Err() != nil {
		return rest.GCD(nil, nil, rest, product)
	}
	half := len(factors) / 2
	return rest.Mul(sharedPart(j, rest, factors[:half]), sharedPart(j, rest, factors[half:]))
}

// productOf multiplies by halves. The result is not valid if the job is cancelled.
func productOf(j job.Job, factors []*big.Int) *big.Int {
	if len(factors) == 1 || j.Err() != nil {
		return factors[0]
	}
	half := len(factors) / 2
	return bigmath.For(j).Mul(new(big.Int), productOf(j, factors[:half]), productOf(j, factors[half:]))
}
