package derived

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Coefficients are a family's c_j, each in lowest terms; the i-th has j = family.Column(i).
func (r Request) Coefficients(k arith.Weight, family forms.Family) ([]*big.Rat, error) {
	solved, err := r.Request.Coefficients(k, family)
	if err != nil {
		return nil, err
	}
	values, err := lowestTerms(r.Context, solved.Numerators, solved.Denominator)
	for i := 0; i < len(values) && err == nil; i++ {
		values[i], err = reduce(values[i], r.Modulus)
	}
	if err != nil {
		return nil, err
	}
	return values, nil
}

// lowestTerms takes one long gcd, which is quadratic, in place of one for each numerator:
// gcd(n_i, den) divides g = gcd(Π n_i, den), which is short, so it is gcd(n_i, g).
func lowestTerms(ctx context.Context, numerators []*big.Int, den *big.Int) ([]*big.Rat, error) {
	product := big.NewInt(1)
	for _, n := range numerators {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if n.Sign() != 0 {
			_, product = bigmath.QuoRem(product.Abs(bigmath.Mul(product, product, n)), den)
		}
	}
	shared := gcd(product, den)
	values := make([]*big.Rat, len(numerators))
	for i, n := range numerators {
		if err := ctx.Err(); err != nil {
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
