package cyclo

import (
	"context"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// Degree is φ(order), the dimension of the field.
func Degree(order int) int { return int(arith.Totient(uint64(order))) }

// Zeros is a polynomial of n distinct zero coefficients.
func Zeros(n int) []*big.Int {
	values, polynomial := make([]big.Int, n), make([]*big.Int, n)
	for i := range values {
		polynomial[i] = &values[i]
	}
	return polynomial
}

// Reduce is the remainder of a polynomial by Φ_u, u = order, as φ(u) coefficients. It consumes the
// polynomial, whose coefficients must be distinct. It takes about u·2^ω(u) additions, for ω(u) prime
// factors, and never expands Φ_u.
func Reduce(ctx context.Context, order int, polynomial []*big.Int) ([]*big.Int, error) {
	period := order // z^u = 1, and z^(u/2) = −1
	if order%2 == 0 {
		period /= 2
	}
	for i := period; i < len(polynomial); i++ {
		sum := polynomial[i%period]
		if i%order < period {
			sum.Add(sum, polynomial[i])
		} else {
			sum.Sub(sum, polynomial[i])
		}
	}
	degree, folded := Degree(order), polynomial[:min(period, len(polynomial))]
	if len(folded) > degree {
		// Φ_u is its own reverse, so the reversed quotient is the reversed top over Φ_u as a series.
		even, odd := moebiusDivisors(order)
		quotient := folded[degree:]
		slices.Reverse(quotient)
		applyBinomials(ctx, quotient, odd, even)
		slices.Reverse(quotient)
		multiple := resized(quotient, degree)
		applyBinomials(ctx, multiple, even, odd)
		for i, c := range multiple {
			folded[i].Sub(folded[i], c)
		}
	}
	remainder := resized(folded, degree)
	for _, c := range polynomial[min(degree, len(polynomial)):] { // they may share one allocation with the rest
		c.SetBits(nil)
	}
	return remainder, ctx.Err()
}

// resized is the first n coefficients of a polynomial, with zeros beyond its end.
func resized(polynomial []*big.Int, n int) []*big.Int {
	return slices.Concat(polynomial[:min(n, len(polynomial))], Zeros(max(0, n-len(polynomial))))
}

// moebiusDivisors lists the d with μ(u/d) = 1 and with μ(u/d) = −1: Φ_u = Π (1 − x^d)^μ(u/d).
func moebiusDivisors(order int) (even, odd []int) {
	even = []int{order}
	for _, f := range arith.Factor(uint64(order)) {
		evenBefore, oddBefore := even, odd
		for _, d := range evenBefore {
			odd = append(odd, d/int(f.P))
		}
		for _, d := range oddBefore {
			even = append(even, d/int(f.P))
		}
	}
	return even, odd
}

// applyBinomials multiplies a truncated series by 1 − x^d for d in times, and divides for d in over.
// It stops early if ctx is done.
func applyBinomials(ctx context.Context, series []*big.Int, times, over []int) {
	for _, d := range times {
		for i := len(series) - 1; i >= d && ctx.Err() == nil; i-- {
			series[i].Sub(series[i], series[i-d])
		}
	}
	for _, d := range over {
		for i := d; i < len(series) && ctx.Err() == nil; i++ {
			series[i].Add(series[i], series[i-d])
		}
	}
}
