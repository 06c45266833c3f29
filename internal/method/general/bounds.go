package general

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// denominator is a positive integer whose product with L(χ, 1−k) lies in Z[z]: the paper's
// denominator theorem, with p in place of its divisor χ(1+p) − 1 when F = p^v and v ≥ 2.
func denominator(chi *dirichlet.Character, k arith.Weight) *big.Int {
	if d, isReal := chi.Discriminant(); isReal {
		return arith.Denominator(d, k)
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

// log2Scale is log2 of 2·(k−1)!·F^(k−1/2)/(2π)^k = |L(χ, 1−k)/L(χ̄, k)|.
func log2Scale(q Job) float64 {
	k := float64(q.K)
	return 1 + log2Gamma(k) + (k-0.5)*math.Log2(float64(q.Chi.Conductor())) - k*math.Log2(2*math.Pi)
}

// valueBits is about the length of a coefficient of the value.
func valueBits(q Job) float64 { return max(log2Scale(q), 0) + 64 }

// log2Gamma is log2 |Γ(x)|.
func log2Gamma(x float64) float64 {
	logGamma, _ := math.Lgamma(x)
	return logGamma / math.Ln2
}

func bitLength(n uint64) int { return bits.Len64(n) }

// The costs below are in seconds on one thread; BenchmarkEstimates compares them with the truth.

// addSeconds is the cost of one pass over a big.Int: a sum, a shift or a product by a word.
func addSeconds(bits float64) float64 { return 11e-9 + bits/64*0.55e-9 }

// mulSeconds is the cost of a product of two big.Ints.
func mulSeconds(aBits, bBits float64) float64 {
	long, short := max(aBits, bBits)/64+1, min(aBits, bBits)/64+1
	perWord := min(0.65*short, 3*math.Pow(short, 0.585), 4*math.Log2(short+2))
	return 22e-9 + long*perWord*1e-9
}

// ballSeconds is the cost of a product of real balls.
func ballSeconds(bits float64) float64 { return 800e-9 + 4*addSeconds(bits) + mulSeconds(bits, bits) }

// classSeconds is the cost of χ(n) without a table.
func classSeconds(chi *dirichlet.Character) float64 {
	return 30e-9 + 4e-9*float64(bitLength(chi.Conductor()))
}

// classesSeconds is the cost of χ(n) for all n ≤ last.
func classesSeconds(chi *dirichlet.Character, last float64) float64 {
	distinct := min(last, float64(chi.Conductor()))
	tabulated := min(distinct, dirichlet.TableLimit)
	return tabulated*(8e-9+classSeconds(chi)/math.Log(tabulated+2)) + (distinct-tabulated)*classSeconds(chi)
}

// reduceSeconds is the cost of cyclo.Reduce.
func reduceSeconds(order int, bits float64) float64 {
	return float64(order) * (250e-9 + math.Exp2(float64(len(arith.Factor(uint64(order)))-1))*addSeconds(bits))
}
