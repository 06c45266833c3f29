package lvalue

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
)

// Log2Scale is log2 of 2·(k−1)!·F^(k−1/2)/(2π)^k. By the functional equation that is
// |L(χ, 1−k)/L(χ̄, k)| for a primitive χ of conductor F.
func Log2Scale(conductor uint64, k arith.Weight) float64 {
	weight := float64(k)
	logGamma, _ := math.Lgamma(weight)
	return 1 + logGamma/math.Ln2 + (weight-0.5)*math.Log2(float64(conductor)) - weight*math.Log2(2*math.Pi)
}

// Log2Bound is an upper bound on log2 |L(χ_D, 1−k)|, within two bits of it for k ≥ 2.
func Log2Bound(d arith.Discriminant, k arith.Weight) float64 {
	series := 1 + math.Exp2(2-float64(k)) // ≥ ζ(k)
	if k == 1 {
		series = 2 + math.Log(float64(d.Abs())) // ≥ L(χ, 1)
	}
	return Log2Scale(d.Abs(), k) + math.Log2(series) + 0.01 // the last term covers the rounding here
}
