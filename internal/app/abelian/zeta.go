package abelian

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// Zeta is the Dedekind zeta function of the field at 1−k.
func Zeta(r value.Request, f Field, k arith.Weight) (*big.Rat, error) {
	if err := lvalue.ValidateWeight(k); err != nil {
		return nil, err
	}
	if f.zetaVanishes(k) {
		r.Explain("the value is 0, because a character of the field has χ(−1) ≠ (−1)^k")
		return new(big.Rat), nil
	}
	orbits, err := f.orbits(r.Job, false)
	if err != nil {
		return nil, err
	}
	value, err := admittedProduct(r, orbits, k)
	if err != nil {
		return nil, err
	}
	return r.NewFinisher(k).Rational(value)
}

// zetaVanishes reports whether some L(χ, 1−k) is 0 by parity. The trivial character is even, so an
// odd k leaves only ζ(0), alone or with the one odd character of an imaginary quadratic field.
func (f Field) zetaVanishes(k arith.Weight) bool {
	switch {
	case !k.Odd():
		return !f.isReal()
	case k > 1:
		return true
	case f.isReal():
		return !f.hasDegreeAtMost(1)
	}
	return !f.hasDegreeAtMost(2)
}

// HMinus is the relative class number h⁻ of Q(ζ_n), which is the class number of that field over the
// class number of its real part. For n ≢ 2 mod 4, h⁻ = Q·w·Π L(χ, 0)/2 over the odd χ modulo n, where w
// is the number of roots of unity, and the unit index Q is 1 for a prime power and 2 otherwise.
func HMinus(r value.Request, n uint64) (*big.Int, error) {
	f, err := Cyclotomic(n, false)
	if err != nil {
		return nil, err
	}
	if n%4 == 2 {
		n /= 2
	}
	if n == 1 {
		return big.NewInt(1), nil
	}
	orbits, err := f.orbits(r.Job, true)
	if err != nil {
		return nil, err
	}
	product, err := admittedProduct(r, orbits, 1)
	if err != nil {
		return nil, err
	}
	h, err := relativeClassNumber(n, degreeOf(orbits), product)
	if err != nil {
		return nil, err
	}
	r.Explain("check: the class number formula gives a positive integer")
	if r.Modulus != nil {
		h.Mod(h, r.Modulus)
	}
	return h, nil
}

// relativeClassNumber is Q·w·product/2^count, for the product of L(χ, 0) over count odd characters.
// It checks that this is a positive integer.
func relativeClassNumber(n uint64, count int, product *big.Rat) (*big.Int, error) {
	roots, unitIndex := n+n%2*n, uint64(min(len(arith.Factor(n)), 2))
	numerator := new(big.Int).Mul(product.Num(), new(big.Int).SetUint64(roots*unitIndex))
	h, rest := new(big.Int).QuoRem(numerator, product.Denom(), new(big.Int))
	if rest.Sign() != 0 || h.Sign() <= 0 || h.TrailingZeroBits() < uint(count) {
		return nil, fault.Check("the relative class number for n = %d is no positive integer; please report this", n)
	}
	return h.Rsh(h, uint(count)), nil
}

// admittedProduct is the product of L(χ, 1−k) over the orbits, for a caller that only prints it.
func admittedProduct(r value.Request, orbits []*dirichlet.Character, k arith.Weight) (*big.Rat, error) {
	p, err := planProduct(r.Request, orbits, k)
	if err != nil {
		return nil, err
	}
	if err := r.Admit(p.Plus(r.FinishCost(1, p.bits))); err != nil {
		return nil, err
	}
	return p.run(r.Request)
}
