// Package cyclo is exact arithmetic in the cyclotomic field Q(z), z = exp(2πi/u), on the power
// basis 1, z, …, z^(φ(u)−1).
package cyclo

import "math/big"

// Element is an immutable member of Q(z). The zero value belongs to no field and has order 0.
type Element struct {
	order       int
	numerators  []*big.Int
	denominator *big.Int // positive; the fraction need not be in lowest terms
}

// New is Σ polynomial[i]·z^i / denominator, for a polynomial of any degree and a denominator ≠ 0.
func New(order int, polynomial []*big.Int, denominator *big.Int) Element {
	numerators := Reduce(order, polynomial)
	if denominator.Sign() < 0 {
		for _, n := range numerators {
			n.Neg(n)
		}
	}
	return Element{order, numerators, new(big.Int).Abs(denominator)}
}

// Rational is r as a member of the field of the given order.
func Rational(order int, r *big.Rat) Element {
	return New(order, []*big.Int{r.Num()}, r.Denom())
}

// Order is the u of z = exp(2πi/u).
func (x Element) Order() int { return x.order }

// Coefficients are the φ(u) coordinates on 1, z, z², …, as fresh values.
func (x Element) Coefficients() []*big.Rat {
	coefficients := make([]*big.Rat, len(x.numerators))
	for i, n := range x.numerators {
		coefficients[i] = new(big.Rat).SetFrac(n, x.denominator)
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
func (x Element) TimesBinomial(c *big.Int, power int) Element {
	polynomial := Zeros(x.order)
	var product big.Int
	for i, n := range x.numerators {
		shifted := polynomial[(i+power)%x.order]
		polynomial[i].Add(polynomial[i], n)
		shifted.Sub(shifted, product.Mul(n, c))
	}
	return New(x.order, polynomial, x.denominator)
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
