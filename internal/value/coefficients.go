package value

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/sturm"
)

// Coefficients are a family's c_j, each in lowest terms; the i-th has j = family.Column(i).
func (r Request) Coefficients(k arith.Weight, family forms.Family) ([]*big.Rat, error) {
	// A stored system is read at once. One that has to be solved gives only its cost.
	var solved *forms.Coefficients
	var err error
	solving := job.Estimate(r.Context, func(ctx context.Context) error {
		solved, err = r.With(r.WithContext(ctx)).Coefficients(k, family)
		return err
	})
	if err != nil && solving.Seconds == 0 {
		return nil, err
	}
	count := float64(family.Unknowns(k))
	bits := 8 * float64(sturm.Estimate(k, family).Bytes) / (count + 1)
	lowering := job.Cost{Seconds: count*(10e-6+6*bigmath.For(r.Job).MulSeconds(bits)) + bits*bits*2e-12, Bytes: count * bits / 4}
	cost := solving.Then(r.Serial(lowering.Plus(r.FinishCost(count, 2*bits))))
	if err := r.Admit(cost); err != nil {
		return nil, err
	}
	share := solving.Seconds / cost.Seconds
	if solved == nil {
		if solved, err = r.With(r.Part(share)).Coefficients(k, family); err != nil {
			return nil, err
		}
	}
	if r.Modulus != nil && r.hasShortModulus() && gcd(solved.Denominator, r.Modulus).BitLen() == 1 {
		return residues(solved, r.Modulus), nil
	}
	values, err := lowestTerms(r.Part(1-share), solved.Numerators, solved.Denominator)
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

// residues needs no lowest terms, as the modulus is prime to the common denominator.
func residues(c *forms.Coefficients, modulus *big.Int) []*big.Rat {
	values, inverse := make([]*big.Rat, len(c.Numerators)), new(big.Int).ModInverse(c.Denominator, modulus)
	for i, n := range c.Numerators {
		product := new(big.Int).Mod(n, modulus)
		values[i] = new(big.Rat).SetInt(product.Mod(product.Mul(product, inverse), modulus))
	}
	return values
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
