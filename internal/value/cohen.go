package value

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Cohen is H(k, n), the n-th coefficient of Cohen's Eisenstein series of weight k + 1/2:
//
//	H(k, 0) = ζ(1−2k),
//	H(k, n) = L(χ_D, 1−k) · Σ_{d|f} μ(d) χ_D(d) d^(k−1) σ_{2k−1}(f/d)   if (−1)^k n = D f²,
//
// and 0 if (−1)^k n ≡ 2 or 3 mod 4. H(1, n) is the Hurwitz class number.
func (r Request) Cohen(k arith.Weight, n int64) (*big.Rat, error) {
	if err := r.ValidateWeight(k); err != nil {
		return nil, err
	}
	d, f, err := CohenIndex(k, n)
	switch {
	case err != nil:
		return nil, err
	case n == 0 && 2*k > arith.MaxWeight && !r.moduloPrimePower():
		return nil, fault.Input("H(k, 0) is ζ(1−2k), so its limit is k ≤ %d, unless Options.Mod is a prime or a prime power", arith.MaxWeight/2)
	case n == 0:
		r.Explain("cohen: H(k, 0) = ζ(1−2k), the value for D = 1 at 2k")
		return r.scaled(1, 2*k, nil)
	case f == 0:
		r.Explain("cohen: H(k, n) = 0, as (−1)^k·n ≡ 2 or 3 mod 4")
		return new(big.Rat), nil
	}
	r.Explain("cohen: (−1)^k·n = D·f² with D = %d and f = %d", d, f)
	var factors []factor
	long := bigmath.For(r.Job)
	for _, q := range arith.Factor(f) {
		factors = append(factors, factor{2 * float64(k) * float64(q.E) * math.Log2(float64(q.P)), 2 + q.E,
			func(modulus *big.Int) *big.Int { return localFactor(long, d, k, q, modulus) }})
	}
	return r.scaled(d, k, factors)
}

// CohenIndex writes (−1)^k·n as D·f². It gives f = 0 if n is 0 or has no such form.
func CohenIndex(k arith.Weight, n int64) (d arith.Discriminant, f uint64, err error) {
	signed := n
	if k.Odd() {
		signed = -n
	}
	switch {
	case n < 0 || n > int64(arith.MaxDiscriminant):
		return 0, 0, fault.Input("H(k, n) needs 0 ≤ n ≤ 10^18, not n = %d: the sign (−1)^k is put in for you", n)
	case n == 0 || signed&3 >= 2:
		return 0, 0, nil
	}
	d = arith.FieldDiscriminant(signed)
	return d, arith.Isqrt(uint64(n) / d.Abs()), nil
}

// ConductorFactor is the sum over d | f in H(k, n), or an integer congruent to it if there is a
// modulus. It is multiplicative in f.
func (r Request) ConductorFactor(d arith.Discriminant, k arith.Weight, f uint64) *big.Int {
	long, product := bigmath.For(r.Job), big.NewInt(1)
	for _, q := range arith.Factor(f) {
		long.Mul(product, product, localFactor(long, d, k, q, r.Modulus))
	}
	return product
}

// localFactor is that sum for f = p^e: σ_{2k−1}(p^e) − χ_D(p) p^(k−1) σ_{2k−1}(p^(e−1)).
func localFactor(long bigmath.Engine, d arith.Discriminant, k arith.Weight, q arith.PrimePower, modulus *big.Int) *big.Int {
	one, step := big.NewInt(1), power(long, q.P, 2*k-1, modulus)
	lower := big.NewInt(1) // σ(p^(e−1)), by Horner's rule
	for range q.E - 1 {
		lower.Add(long.Mul(lower, lower, step), one)
	}
	// σ(p^e) = 1 + step · σ(p^(e−1))
	step.Sub(step, twistedPower(long, d, q.P, k, modulus))
	return lower.Add(long.Mul(lower, lower, step), one)
}
