package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/sturm"
)

// Coefficients are a family's c_j, each in lowest terms; the i-th has j = family.Column(i).
func (r Request) Coefficients(k arith.Weight, family forms.Family) ([]*big.Rat, error) {
	switch {
	case r.Method != eval.Auto && r.Method != eval.Brackets:
		return nil, fault.Input("coefficients belong to the method brackets: drop Options.Method %s", r.Method)
	case r.Level != nil && *r.Level != family.N:
		return nil, fault.Input("the system has the level %v, not %v: drop Options.Level", family.N, *r.Level)
	}
	var solved *forms.Coefficients
	var err error
	solving, unsolved := r.CoefficientsCost(k, family)
	if !unsolved {
		if solved, err = r.Request.Coefficients(k, family); err != nil {
			return nil, err
		}
	}
	count := float64(family.Unknowns(k))
	cost := solving.Then(r.fractionsCost(count, 8*float64(sturm.Estimate(k, family).Bytes)/(count+1)))
	if r.DoubleCheck {
		cost = cost.Then(r.Serial(sturm.SolveModCost(k, family)))
	}
	if err := r.Admit(cost); err != nil {
		return nil, err
	}
	share := solving.Seconds / cost.Seconds
	if unsolved {
		if solved, err = r.With(r.Part(share)).Coefficients(k, family); err != nil {
			return nil, err
		}
	}
	if r.DoubleCheck {
		r.Explain("double check: the system is solved again by elimination, modulo eight primes")
		if err := sturm.SolveAgain(r.Job, solved); err != nil {
			return nil, err
		}
	}
	if r.Modulus != nil && r.hasShortModulus() && gcd(solved.Denominator, r.Modulus).BitLen() == 1 {
		return residues(solved, r.Modulus), nil
	}
	values, err := lowestTerms(r.Part(1-share), solved.Numerators, solved.Denominator)
	for i := 0; i < len(values) && err == nil; i++ {
		values[i], err = reduce(values[i], r.Modulus)
		if err == nil {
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
