package general

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// valueBits is about the length of a coefficient of the value.
func valueBits(q Job) float64 { return max(lvalue.Log2Scale(q.Chi.Conductor(), q.K), 0) + 64 }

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
	tabulated := min(distinct, dirichlet.MaxSieved)
	return tabulated*(8e-9+classSeconds(chi)/math.Log(tabulated+2)) + (distinct-tabulated)*classSeconds(chi)
}

// reduceSeconds is the cost of cyclo.Reduce.
func reduceSeconds(order int, bits float64) float64 {
	return float64(order) * (250e-9 + math.Exp2(float64(len(arith.Factor(uint64(order)))-1))*addSeconds(bits))
}
