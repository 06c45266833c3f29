package general

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Imprimitive turns the value of the inducing character χ_f into that of χ, modulus as given: it
// multiplies by 1 − χ_f(p)·p^(k−1) for each p that divides the modulus but not the conductor.
func Imprimitive(j job.Job, value cyclo.Element, chi *dirichlet.Character, k arith.Weight) (_ cyclo.Element, err error) {
	extra, primitive := chi.ExtraPrimes(), chi.Primitive()
	if len(extra) == 0 || vanishes(chi, k) {
		return value, nil
	}
	j.Explain("imprimitive: the value for %s times 1 − χ(p)·p^(k−1) for p in %v", primitive.Label(), extra)
	for _, p := range extra {
		value, err = value.TimesBinomial(j, wordPower(p, int(k)-1), primitive.Class(p))
		if err != nil {
			return cyclo.Element{}, err
		}
		j.Advance(1 / float64(len(extra)))
	}
	return value, nil
}

func vanishes(chi *dirichlet.Character, k arith.Weight) bool {
	return chi.Odd() != k.Odd() && (chi.Conductor() > 1 || k > 1)
}

// CoefficientBits is about the length of a coefficient of L(χ, 1−k), modulus as given.
func CoefficientBits(chi *dirichlet.Character, k arith.Weight) float64 {
	if vanishes(chi, k) {
		return 1
	}
	bits := max(lvalue.Log2Scale(chi.Conductor(), k), 0) + 8
	for _, p := range chi.ExtraPrimes() {
		bits += float64(k-1)*math.Log2(float64(p)) + 1
	}
	return bits
}

// ImprimitiveCost estimates Imprimitive.
func ImprimitiveCost(chi *dirichlet.Character, k arith.Weight) (cost job.Cost) {
	if vanishes(chi, k) {
		return cost
	}
	bits, degree := CoefficientBits(chi, k), float64(cyclo.Degree(chi.Order()))
	for _, p := range chi.ExtraPrimes() {
		factorBits := float64(k-1) * math.Log2(float64(p))
		products := job.Cost{Seconds: (degree + 1) * (mulSeconds(bits-factorBits, factorBits) + 6*addSeconds(bits)), Bytes: degree*cyclo.IntBytes(bits) + scratchBytes(bits)}
		cost = cost.Then(products.Plus(cyclo.ReduceCost(chi.Order(), bits)))
	}
	return cost
}

// OutputCost estimates turning L(χ, 1−k), modulus as given, into rational coefficients and printing them.
func OutputCost(j job.Job, chi *dirichlet.Character, k arith.Weight) job.Cost {
	bits, degree := CoefficientBits(chi, k), float64(cyclo.Degree(chi.Order()))
	if vanishes(chi, k) {
		j.Digits = 0
	}
	fractions := job.Cost{Seconds: degree * (fractionSeconds + 12*addSeconds(bits)), Bytes: degree * (cyclo.IntBytes(bits) + 64)}
	return j.Serial(fractions.Plus(j.Printing(degree, bits)))
}
