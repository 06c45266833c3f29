package hardy

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
)

// checkCutoff is the P of the check in float64, which counts roots one by one.
const checkCutoff = 180

// checkRests requires L_T(χ, n) and ζ_T(n) to be within P^(1−n)/(n−1) of 1, as only the m > P add to them.
// That tests the leading (n−1)·log2 P bits of each value, and of each product over the primes.
func (p plan) checkRests(n int, rests []ball.Ball) error {
	near := ball.Int(1).Widen(float64(1-n)*math.Log2(float64(p.cutoff)) - math.Log2(float64(n-1)) + 0.01)
	for _, rest := range rests {
		if !rest.Meets(near) {
			return fault.Check("an L-value at %d disagrees with its Euler product; please report this", n)
		}
	}
	return nil
}

// checkRoughly compares the constant with the formula for S = 1 in float64.
func (q quadratic) checkRoughly(constant, atOne ball.Ball) error {
	want := 1 / real(atOne.Complex())
	include := func(p float64, chi, roots int) { want *= (p - float64(roots)) / (p - 1) / (1 - float64(chi)/p) }
	for _, prime := range arith.AppendPrimes(nil, 2, checkCutoff+1) {
		p := int64(prime)
		reduced := func(n *big.Int, m int64) int64 { return new(big.Int).Mod(n, big.NewInt(m)).Int64() }
		a, b, c, roots := reduced(q.A, p), reduced(q.B, p), reduced(q.C, p), 0
		for x := range p {
			if ((a*x+b)*x+c)%p == 0 {
				roots++
			}
		}
		include(float64(p), arith.Kronecker(reduced(q.d, 8*p), uint64(p)), roots)
	}
	for _, prime := range q.special {
		if p, _ := prime.Float64(); p > checkCutoff {
			chi, roots := q.atSpecial(prime)
			include(p, chi, roots)
		}
	}
	got := real(constant.Complex())
	if math.Abs(got-want) <= 1.01*want*math.Exp2(log2Tail(checkCutoff, 1))+math.Exp2(constant.Log2Radius()) {
		return nil
	}
	return fault.Check("the constant is %.6g, but %.6g in floating point; please report this", got, want)
}
