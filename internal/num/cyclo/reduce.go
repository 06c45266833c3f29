package cyclo

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// Degree is φ(order), the dimension of the field.
func Degree(order int) int {
	degree := order
	for _, f := range arith.Factor(uint64(order)) {
		degree -= degree / int(f.P)
	}
	return degree
}

// Zeros is a polynomial of n distinct zero coefficients.
func Zeros(n int) []*big.Int {
	values, polynomial := make([]big.Int, n), make([]*big.Int, n)
	for i := range values {
		polynomial[i] = &values[i]
	}
	return polynomial
}

// Reduce is the remainder of a polynomial by the cyclotomic polynomial Φ_u, u = order, as φ(u)
// fresh coefficients. It takes about u·2^ω(u) additions and never expands Φ_u.
func Reduce(order int, polynomial []*big.Int) []*big.Int {
	period := order // z^u = 1, and z^(u/2) = −1
	if order%2 == 0 {
		period /= 2
	}
	degree := Degree(order)
	folded := Zeros(max(degree, min(period, len(polynomial))))
	for i, c := range polynomial {
		if sum := folded[i%period]; i%order < period {
			sum.Add(sum, c)
		} else {
			sum.Sub(sum, c)
		}
	}
	if len(folded) == degree {
		return folded
	}
	// Φ_u is its own reverse, so the reversed quotient is the reversed top over Φ_u as a series.
	even, odd := moebiusDivisors(order)
	quotient := folded[degree:]
	slices.Reverse(quotient)
	applyBinomials(quotient, odd, even)
	slices.Reverse(quotient)
	multiple := append(quotient, Zeros(max(0, degree-len(quotient)))...)[:degree]
	applyBinomials(multiple, even, odd)
	for i, c := range multiple {
		folded[i].Sub(folded[i], c)
	}
	return slices.Clone(folded[:degree])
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
func applyBinomials(series []*big.Int, times, over []int) {
	for _, d := range times {
		for i := len(series) - 1; i >= d; i-- {
			series[i].Sub(series[i], series[i-d])
		}
	}
	for _, d := range over {
		for i := d; i < len(series); i++ {
			series[i].Add(series[i], series[i-d])
		}
	}
}
