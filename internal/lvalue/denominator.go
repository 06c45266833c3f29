// Package lvalue states what is known of L(χ, 1−k) before it is computed: for which D and k it is
// defined, its denominator and its size. Every method needs these, to find an integer from an
// approximation or from residues. They are in Section 3 of the paper, and cost a few logarithms.
package lvalue

import (
	"errors"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Denominator is a positive integer whose product with L(χ_D, 1−k) is an integer, for a
// fundamental D that fits k.
func Denominator(d arith.Discriminant, k arith.Weight) *big.Int {
	p := d.Abs()
	switch {
	case d == 1: // von Staudt and Clausen: k · Π p over (p−1) | k
		den := big.NewInt(int64(k))
		include := func(divisor uint64) {
			if arith.IsPrime(divisor + 1) {
				den.Mul(den, new(big.Int).SetUint64(divisor+1))
			}
		}
		for a, n := uint64(1), uint64(k); a*a <= n; a++ {
			if n%a == 0 {
				include(a)
				if a*a < n {
					include(n / a)
				}
			}
		}
		return den
	case d == -4:
		return big.NewInt(2)
	case p&1 == 1 && uint64(k)%(p-1) == (p-1)/2 && arith.IsPrime(p): // p^(1+v_p(k))
		den := p
		for rest := uint64(k); rest%p == 0; rest /= p {
			den *= p
		}
		return new(big.Int).SetUint64(den)
	}
	return big.NewInt(1)
}

// CharacterDenominator is a positive integer whose product with L(χ, 1−k) is an algebraic integer,
// for a primitive χ of conductor F. It is the paper's denominator theorem, with p in place of its
// divisor χ(1+p) − 1 when F = p^v and v ≥ 2.
func CharacterDenominator(chi *dirichlet.Character, k arith.Weight) *big.Int {
	if d, isReal := chi.Discriminant(); isReal {
		return Denominator(d, k)
	}
	factors := arith.Factor(chi.Conductor())
	p := factors[0].P
	common := arith.GCD(p-1, uint64(k))
	if len(factors) > 1 || p == 2 || uint64(chi.Order()) != chi.Conductor()/p*(p-1)/common {
		return big.NewInt(1)
	}
	result := new(big.Int).SetUint64(p)
	if factors[0].E == 1 {
		result.Mul(result, big.NewInt(int64(k)/int64(common)))
	}
	return result
}

// ErrNoResidue is within the refusal of a value whose denominator is not invertible.
var ErrNoResidue = errors.New("the value has no residue")

// Reduce is a rational number modulo m ≥ 1, in [0, m).
func Reduce(value *big.Rat, m *big.Int) (*big.Int, error) {
	if value.IsInt() || m.BitLen() == 1 {
		return new(big.Int).Mod(value.Num(), m), nil
	}
	inverse := new(big.Int).ModInverse(value.Denom(), m)
	if inverse == nil {
		return nil, fault.Input("%w modulo %v: its denominator shares the factor %v with the modulus; choose a modulus prime to that",
			ErrNoResidue, m, new(big.Int).GCD(nil, nil, value.Denom(), m))
	}
	return inverse.Mul(inverse, value.Num()).Mod(inverse, m), nil
}
