package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Character is the value of χ, modulus as given, on the basis 1, z, …, z^(φ(u)−1), where u is the
// order of χ and z = exp(2πi/u).
func (r Request) Character(chi *dirichlet.Character, k arith.Weight) ([]*big.Rat, error) {
	if d, isReal := chi.Discriminant(); isReal {
		value, err := r.induced(d, k, chi.ExtraPrimes())
		if err != nil {
			return nil, err
		}
		return []*big.Rat{value}, nil
	}
	if k > arith.MaxWeight {
		return nil, fault.Input("k = %d is beyond the limit k ≤ 10^6 of a character that is not real", k)
	}
	if err := r.ValidateWeight(k); err != nil {
		return nil, err
	}
	if k == 0 {
		r.Explain("B_{0,χ} is the mean of χ, which is 0")
		return cyclo.Rational(chi.Order(), new(big.Rat)).Coefficients(), nil
	}
	value, err := r.Request.Character(chi, k)
	if err != nil {
		return nil, err
	}
	return r.Coordinates(value, k)
}

// Coordinates is a value of weight k in the form that was asked for.
func (r Request) Coordinates(value cyclo.Element, k arith.Weight) ([]*big.Rat, error) {
	coordinates, finisher := value.Coefficients(), r.NewFinisher(k)
	for i, c := range coordinates {
		var err error
		if coordinates[i], err = finisher.Rational(c); err != nil {
			return nil, err
		}
	}
	return coordinates, nil
}
