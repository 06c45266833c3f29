// Package cyclo is exact arithmetic in the cyclotomic field Q(z), z = exp(2πi/u), on the power
// basis 1, z, …, z^(φ(u)−1). The value L(χ, 1−k) of a character of order u lies there.
//
// Every operation works on polynomials modulo x^u − 1, where a Galois conjugate is a permutation of
// the coefficients, and then reduces modulo the cyclotomic polynomial Φ_u. The only error is the
// context's, unless a function says otherwise.
package cyclo

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Element is an immutable member of Q(z). The zero value belongs to no field and has order 0.
type Element struct {
	order       int
	numerators  []*big.Int
	denominator *big.Int // positive; the fraction need not be in lowest terms
}

// New is Σ polynomial[i]·z^i / denominator, for a polynomial of any degree and a denominator ≠ 0.
// It consumes the polynomial, as Reduce does.
func New(ctx context.Context, order int, polynomial []*big.Int, denominator *big.Int) (Element, error) {
	numerators, err := Reduce(ctx, order, polynomial)
	if err != nil {
		return Element{}, err
	}
	if denominator.Sign() < 0 {
		for _, n := range numerators {
			n.Neg(n)
		}
	}
	return Element{order, numerators, new(big.Int).Abs(denominator)}, nil
}

// Rational is r as a member of the field of the given order.
func Rational(order int, r *big.Rat) Element {
	numerators := Zeros(Degree(order))
	numerators[0].Set(r.Num())
	return Element{order, numerators, new(big.Int).Set(r.Denom())}
}

// Order is the u of z = exp(2πi/u).
func (x Element) Order() int { return x.order }

// Fraction is the φ(u) coordinates over a common denominator. The caller must not change them.
func (x Element) Fraction() (numerators []*big.Int, denominator *big.Int) {
	return x.numerators, x.denominator
}

// Coefficients are the φ(u) coordinates on 1, z, z², …, as fresh values.
func (x Element) Coefficients() []*big.Rat {
	values, coefficients := make([]big.Rat, len(x.numerators)), make([]*big.Rat, len(x.numerators))
	for i, n := range x.numerators {
		coefficients[i] = &values[i]
		if x.denominator.BitLen() == 1 {
			values[i].SetInt(n)
		} else if n.Sign() != 0 {
			values[i].SetFrac(n, x.denominator)
		}
	}
	return coefficients
}

// Scale is r·x.
func (x Element) Scale(r *big.Rat) Element {
	if x.order == 0 {
		return x
	}
	numerators := Zeros(len(x.numerators))
	for i, n := range x.numerators {
		numerators[i].Mul(n, r.Num())
	}
	return Element{x.order, numerators, new(big.Int).Mul(x.denominator, r.Denom())}
}

// TimesBinomial is (1 − c·z^power)·x, for power ≥ 0.
func (x Element) TimesBinomial(ctx context.Context, c *big.Int, power int) (Element, error) {
	polynomial := Zeros(x.order)
	var product big.Int
	for i, n := range x.numerators {
		if err := ctx.Err(); err != nil {
			return Element{}, err
		}
		shifted := polynomial[(i+power)%x.order]
		polynomial[i].Add(polynomial[i], n)
		shifted.Sub(shifted, bigmath.Mul(&product, n, c))
	}
	return New(ctx, x.order, polynomial, x.denominator)
}

// Conjugate is the image of x under z ↦ z^j, for j ≥ 1 prime to the order.
func (x Element) Conjugate(ctx context.Context, j int) (Element, error) {
	if j == 1 {
		return x, nil
	}
	polynomial := Zeros(x.order)
	for i, n := range x.numerators {
		polynomial[i*j%x.order].Set(n)
	}
	return New(ctx, x.order, polynomial, x.denominator)
}

// Equal reports whether x and y have the same order and the same coefficients.
func (x Element) Equal(y Element) bool {
	if x.order != y.order {
		return false
	}
	var left, right big.Int
	for i, n := range x.numerators {
		if left.Mul(n, y.denominator).Cmp(right.Mul(y.numerators[i], x.denominator)) != 0 {
			return false
		}
	}
	return true
}
