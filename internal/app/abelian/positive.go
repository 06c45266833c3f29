package abelian

import (
	"cmp"
	"errors"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// Positive is the value Rational·π^PiPower·√Radicand at a positive integer, with a squarefree radicand.
type Positive struct {
	Rational *big.Rat
	PiPower  int
	Radicand uint64
	Rounded  *big.Rat // the value rounded to the job's Digits, if those are not 0
}

// ErrOtherParity is within the refusal of a value that exists but is not of this form. A front end adds how
// it gives that value as a decimal.
var ErrOtherParity = errors.New("or ask for a rounded value")

// PositiveL is L(χ_D, k) for χ_D(−1) = (−1)^k, without its Euler factors at the extra primes.
func PositiveL(r value.Request, d arith.Discriminant, extraPrimes []uint64, k arith.Weight) (Positive, error) {
	if err := cmp.Or(validatePositive(r, k), lvalue.Validate(d, k)); err != nil {
		return Positive{}, err
	}
	switch {
	case d == 1 && k == 1:
		return Positive{}, fault.Input("ζ(s) has its pole at s = 1: give an even k")
	case d > 0 && k == 1:
		return Positive{}, fault.Input("L(χ_D, 1) for D = %d is 2·h·log(ε)/√D by Dirichlet's class number formula, "+
			"and quadl does not compute the regulator log(ε): for D > 0, give an even k, %w", d, ErrOtherParity)
	case !d.Fits(k):
		return Positive{}, fault.Input("L(χ_D, %d) for D = %d is not known to have the closed form r·π^k·√|D| with a rational r: "+
			"give an even k for D > 0, or an odd k for D < 0, %w", k, d, ErrOtherParity)
	}
	return positiveProduct(r, []*dirichlet.Character{dirichlet.Kronecker(d)}, extraPrimes, k)
}

// PositiveZeta is ζ_K(k), for a real field and an even k.
func PositiveZeta(r value.Request, f Field, k arith.Weight) (Positive, error) {
	if err := validatePositive(r, k); err != nil {
		return Positive{}, err
	}
	switch {
	case k == 1:
		return Positive{}, fault.Input("ζ_K(s) has its pole at s = 1: give an even k")
	case k.Odd() || !f.isReal():
		return Positive{}, fault.Input("ζ_K(%d) for this field has a regulator in its closed form, and quadl does not compute regulators: "+
			"give a real field and an even k, %w", k, ErrOtherParity)
	}
	orbits, err := f.orbits(r.Job, false)
	if err != nil {
		return Positive{}, err
	}
	return positiveProduct(r, orbits, nil, k)
}

func validatePositive(r value.Request, k arith.Weight) error {
	switch {
	case r.Modulus != nil:
		return fault.Input("a value at a positive integer is given as a multiple of a power of π, and has no residue: drop Options.Mod")
	case k < 1:
		return fault.Input("k = %d is below 1: the value at a positive integer is that at s = k", k)
	}
	return lvalue.ValidateWeight(k)
}

// positiveProduct is Π L(χ, k) over the characters of the orbits, which are those of a real field or
// just χ_D. Only χ_D may have extra primes.
func positiveProduct(r value.Request, orbits []*dirichlet.Character, extraPrimes []uint64, k arith.Weight) (Positive, error) {
	plan, err := planProduct(r.Request, orbits, k)
	if err != nil {
		return Positive{}, err
	}
	bits := plan.bits + 3*float64(degreeOf(orbits))*float64(k)
	for _, p := range extraPrimes {
		bits += float64(k) * math.Log2(float64(p))
	}
	reflection := reflectionCost(r.Job, bits)
	if err := r.Admit(plan.Then(reflection)); err != nil {
		return Positive{}, err
	}
	value, err := plan.run(r.With(r.Part(plan.Seconds / (plan.Seconds + reflection.Seconds))))
	if err != nil {
		return Positive{}, err
	}
	r.Explain("positive: from the value at 1−k, by the functional equation")
	result, err := reflect(r.Job, value, orbits, extraPrimes, k)
	if err == nil && r.Digits > 0 {
		result.Rounded, err = result.round(r.Job)
	}
	if err != nil {
		return Positive{}, err
	}
	r.Reach(1)
	return result, nil
}

// reflect is the value at k, from that at 1−k. The root numbers of the n characters multiply to 1, so
// with Δ the product of their conductors
//
//	Π L(χ, k) = (−1)^(n⌊k/2⌋) · Π L(χ, 1−k) · (2π)^(nk) · √Δ / (2^n · (k−1)!^n · Δ^k).
//
// Each extra prime multiplies that by 1 − χ_D(p)/p^k.
func reflect(j job.Job, value *big.Rat, orbits []*dirichlet.Character, extraPrimes []uint64, k arith.Weight) (Positive, error) {
	engine, n := bigmath.For(j), degreeOf(orbits)
	engine.Until = j // lowestTerms reports a cancellation
	result, sign := Positive{PiPower: n * int(k), Radicand: 1}, big.NewInt(int64(1-2*(n*int(k/2)%2)))
	above := []*big.Int{value.Num(), sign.Lsh(sign, uint(n*int(k-1)))}
	below := []*big.Int{value.Denom(), engine.Pow(engine.Factorial(uint64(k-1)), uint64(n))}
	var support []*big.Int // the primes of the denominator, and others
	for _, p := range arith.AppendPrimes(nil, 2, uint64(k)+2) {
		support = append(support, big.NewInt(int64(p)))
	}
	divide := func(p uint64, exponent int) *big.Int {
		prime := new(big.Int).SetUint64(p)
		power := prime // stays so only if the job is cancelled, and then nothing is returned
		if j.Err() == nil {
			power = engine.Pow(prime, uint64(exponent))
		}
		support, below = append(support, prime), append(below, power)
		return power
	}
	for p, exponent := range discriminantOf(orbits) {
		divide(p, exponent*int(k)-exponent/2)
		if exponent%2 == 1 {
			result.Radicand *= p
		}
	}
	for _, p := range extraPrimes {
		d, _ := orbits[0].Discriminant()
		above = append(above, new(big.Int).Sub(divide(p, int(k)), big.NewInt(int64(d.Chi(p)))))
	}
	var err error
	result.Rational, err = lowestTerms(j, productOf(j, above), productOf(j, below), support)
	return result, err
}

// discriminantOf is the exponent of each prime in the product of the conductors of all the characters.
func discriminantOf(orbits []*dirichlet.Character) map[uint64]int {
	exponents := map[uint64]int{}
	for _, chi := range orbits {
		for _, f := range arith.Factor(chi.Conductor()) {
			exponents[f.P] += f.E * cyclo.Degree(chi.Order())
		}
	}
	return exponents
}
