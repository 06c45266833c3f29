package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Character is the value of χ, modulus as given, on the basis 1, z, …, z^(φ(u)−1).
func (r Request) Character(chi *dirichlet.Character, k arith.Weight) ([]*big.Rat, error) {
	if d, isReal := chi.Discriminant(); isReal {
		value, err := r.induced(d, k, chi.ExtraPrimes())
		if err != nil {
			return nil, err
		}
		return []*big.Rat{value}, nil
	}
	value, err := r.Request.Character(chi, k)
	if err != nil {
		return nil, err
	}
	if r.Bernoulli {
		value = value.Scale(big.NewRat(-int64(k), 1))
	}
	coefficients := value.Coefficients()
	for i, c := range coefficients {
		if coefficients[i], err = reduce(c, r.Modulus); err != nil {
			return nil, err
		}
	}
	return coefficients, nil
}
