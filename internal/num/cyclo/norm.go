package cyclo

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// conjugateProduct is the u coefficients of Π σ^i(A) over i < count, modulo x^u − 1. Here A is the
// polynomial of x's numerators, and σ is z ↦ z^generator, of order count. A product that σ does not
// fix is a fault.ErrCheck.
func (x Element) conjugateProduct(j job.Job, generator, count int) ([]*big.Int, error) {
	// The number n of factors runs through the leading bits of count, and σ^n is z ↦ z^shift.
	order, single := x.order, resized(x.numerators, x.order)
	product, shift := single, generator
	for bit := bits.Len(uint(count)) - 2; bit >= 0 && j.Err() == nil; bit-- {
		product, shift = CyclicProduct(j, product, permuted(product, shift), order), shift*shift%order
		if count>>bit&1 == 1 && j.Err() == nil {
			product, shift = CyclicProduct(j, product, permuted(single, shift), order), shift*generator%order
		}
	}
	if err := j.Err(); err != nil {
		return nil, err
	}
	if !slices.EqualFunc(product, permuted(product, generator), func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
		return nil, fault.Check("a norm from the field of order %d is not fixed by the Galois group; please report this", order)
	}
	return product, nil
}

// PartialNorm is the norm of x to the subfield that is fixed by z ↦ z^generator, an automorphism of
// order count ≥ 2. The result is written in the field of x. It may fail with a fault.ErrCheck.
func (x Element) PartialNorm(j job.Job, generator, count int) (Element, error) {
	product, err := x.conjugateProduct(j, generator, count)
	if err != nil {
		return Element{}, err
	}
	return New(j, x.order, product, bigmath.Pow(x.denominator, uint64(count)))
}

// RelativeNorm is the norm of x to the field of order u/p, for a prime p that divides the order u.
// It may fail with a fault.ErrCheck.
func (x Element) RelativeNorm(j job.Job, p int) (Element, error) {
	order, lower, degree := x.order, x.order/p, RelativeDegree(x.order, p)
	product, err := x.conjugateProduct(j, galoisGenerator(order, p), degree)
	if err != nil {
		return Element{}, err
	}
	// Write z^i = z^(pa)·w^b with w = z^lower, if p is prime to lower. The w^b with b ≠ 0 have one
	// coefficient, and sum to −1. If p divides lower, the z^i with p ∤ i have trace 0.
	polynomial := Zeros(lower)
	for a, c := range polynomial {
		c.Set(product[p*a])
		if lower%p != 0 {
			c.Sub(c, product[(p*a+lower)%order])
		}
	}
	return New(j, lower, polynomial, bigmath.Pow(x.denominator, uint64(degree)))
}

// RelativeDegree is φ(u)/φ(u/p), the number of factors in RelativeNorm.
func RelativeDegree(order, p int) int {
	if order/p%p == 0 {
		return p
	}
	return p - 1
}

// galoisGenerator is a j such that z ↦ z^j generates the automorphisms that fix z^p.
func galoisGenerator(order, p int) int {
	lower := order / p
	if lower%p == 0 {
		return 1 + lower
	}
	factors := arith.Factor(uint64(p - 1))
	for j := 1; ; j += lower { // until j is a primitive root modulo p
		if arith.HasOrder(uint64(j), uint64(p-1), factors, uint64(p)) {
			return j
		}
	}
}

// permuted is f(x^j) modulo x^n − 1, for f of n terms and j prime to n. It shares f's coefficients.
func permuted(f []*big.Int, j int) []*big.Int {
	image := make([]*big.Int, len(f))
	for i, c := range f {
		image[i*j%len(f)] = c
	}
	return image
}

// SumOfSquares is Σ |A(z^j)|² over the j prime to u, where A is the polynomial of x's numerators.
// By Parseval the sum over all d-th roots of unity is d times that of the squares of the coefficients
// of A modulo x^d − 1. Möbius inversion over the d that divide u leaves the primitive u-th roots.
func (x Element) SumOfSquares(ctx context.Context) (*big.Int, error) {
	var total, sum, coefficient, square big.Int
	even, odd := moebiusDivisors(x.order)
	for at, d := range slices.Concat(even, odd) {
		sum.SetInt64(0)
		for first := range min(d, len(x.numerators)) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			coefficient.SetInt64(0)
			for i := first; i < len(x.numerators); i += d {
				coefficient.Add(&coefficient, x.numerators[i])
			}
			sum.Add(&sum, bigmath.Mul(&square, &coefficient, &coefficient))
		}
		if at >= len(even) {
			d = -d
		}
		total.Add(&total, sum.Mul(&sum, big.NewInt(int64(d))))
	}
	return &total, nil
}
