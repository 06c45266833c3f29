package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/general"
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
	if len(chi.ExtraPrimes()) > 0 || r.Modulus != nil && !r.Modulus.IsUint64() {
		return r.inStages(chi, k)
	}
	value, err := r.Request.Character(chi, k) // eval estimates and admits all that there is to do
	if err != nil {
		return nil, err
	}
	return r.coordinates(r.Quiet(), value, k, true)
}

// inStages is Character where the Euler factors or the residues may take as long as the value.
func (r Request) inStages(chi *dirichlet.Character, k arith.Weight) ([]*big.Rat, error) {
	primitive := chi.Primitive()
	first, second := r.CharacterCost(primitive, k), general.ImprimitiveCost(chi, k)
	degree, bits := float64(cyclo.Degree(chi.Order())), general.CoefficientBits(chi, k)
	third := r.FinishCost(degree, bits).Plus(job.Cost{Bytes: degree * cyclo.IntBytes(bits)})
	cost := first.Then(second.Then(third).Plus(job.Cost{Bytes: degree * cyclo.IntBytes(general.CoefficientBits(primitive, k))}))
	if r.evalRefuses(first) {
		if _, err := r.Request.Character(primitive, k); err != nil {
			return nil, err
		}
	}
	if err := r.Admit(cost); err != nil {
		return nil, err
	}
	value, err := r.With(r.Part(first.Seconds/cost.Seconds)).Character(primitive, k)
	if err != nil {
		return nil, err
	}
	r.Reach(first.Seconds / cost.Seconds)
	if value, err = general.Imprimitive(r.Part(second.Seconds/cost.Seconds), value, chi, k); err != nil {
		return nil, err
	}
	return r.coordinates(r.Part(third.Seconds/cost.Seconds), value, k, true)
}

// Coordinates is a value of weight k in the form that was asked for. It leaves the value as it is.
func (r Request) Coordinates(value cyclo.Element, k arith.Weight) ([]*big.Rat, error) {
	return r.coordinates(r.Quiet(), value, k, false)
}

// coordinates is Coordinates within a job. If consume is set, the result reuses the memory of the value.
func (r Request) coordinates(j job.Job, value cyclo.Element, k arith.Weight, consume bool) ([]*big.Rat, error) {
	numerators, denominator := value.Fraction()
	coordinates, finisher := make([]*big.Rat, len(numerators)), r.NewFinisher(k)
	for i, n := range numerators {
		err := j.Err()
		if !consume {
			n = new(big.Int).Set(n)
		}
		if err == nil {
			coordinates[i], err = finisher.fraction(n, denominator)
		}
		if err != nil {
			return nil, err
		}
		j.Advance(1 / float64(len(numerators)))
	}
	return coordinates, nil
}
