package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Coefficients are a family's c_j, each in lowest terms; the i-th has j = family.Column(i).
func (r Request) Coefficients(k arith.Weight, family forms.Family) ([]*big.Rat, error) {
	solved, err := r.Request.Coefficients(k, family)
	if err != nil {
		return nil, err
	}
	if r.Modulus != nil && r.hasShortModulus() {
		if inverse := new(big.Int).ModInverse(solved.Denominator, r.Modulus); inverse != nil { // no lowest terms are needed
			residues := make([]*big.Rat, len(solved.Numerators))
			for i, n := range solved.Numerators {
				product := new(big.Int).Mod(n, r.Modulus)
				residues[i] = new(big.Rat).SetInt(product.Mod(product.Mul(product, inverse), r.Modulus))
			}
			return residues, nil
		}
	}
	// Only now is the size known of a system that was read.
	count, bits := float64(len(solved.Numerators)), float64(solved.Denominator.BitLen())
	cost := job.Cost{Seconds: count*(10e-6+6*bigmath.For(r.Job).MulSeconds(bits)) + bits*bits*2e-12, Bytes: count * bits / 8}
	if cost = cost.Plus(r.FinishCost(count, 2*bits)); cost.Seconds > 0.05 {
		r.Explain("coefficients: they are put in lowest terms")
		if err := r.Admit(cost); err != nil {
			return nil, err
		}
	}
	values, err := lowestTerms(r.Job, solved.Numerators, solved.Denominator)
	for i := 0; i < len(values) && err == nil; i++ {
		if values[i], err = reduce(values[i], r.Modulus); err == nil {
			err = r.Err()
		}
	}
	if err != nil {
		return nil, err
	}
	return values, nil
}

// lowestTerms takes one long gcd, which is quadratic, in place of one for each numerator:
// gcd(n_i, den) divides g = gcd(Π n_i, den), which is short, so it is gcd(n_i, g).
func lowestTerms(j job.Job, numerators []*big.Int, den *big.Int) ([]*big.Rat, error) {
	long, product := bigmath.For(j), big.NewInt(1)
	for i, n := range numerators {
		if err := j.Err(); err != nil {
			return nil, err
		}
		if n.Sign() != 0 {
			_, product = long.QuoRem(product.Abs(long.Mul(product, product, n)), den)
		}
		j.Reach(float64(i) / float64(len(numerators)))
	}
	shared := gcd(product, den)
	values := make([]*big.Rat, len(numerators))
	for i, n := range numerators {
		if err := j.Err(); err != nil {
			return nil, err
		}
		values[i] = new(big.Rat)
		if n.Sign() != 0 {
			g := gcd(n, shared)
			values[i] = coprimeFraction(new(big.Int).Quo(n, g), new(big.Int).Quo(den, g))
		}
	}
	return values, nil
}
