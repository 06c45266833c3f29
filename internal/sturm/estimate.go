package sturm

import (
	"math"

	"github.com/quadl/quadl/internal/arith"
	"github.com/quadl/quadl/internal/forms"
)

// Cost is what solving one system takes.
type Cost struct {
	Seconds float64 // on one thread
	Bytes   int64   // of the numerators and the denominator
	Memory  int64   // an upper bound, garbage included
}

func (p problem) coefficientBits() float64 {
	return 0.45 * float64(p.k) * float64(p.unknowns())
}

func (p problem) valuesShare() float64 { return 0.3 }

// Estimate is the cost of Weight.Solve.
func Estimate(k arith.Weight, family forms.Family) Cost {
	p := problem{k, family}
	n := float64(p.unknowns())
	return Cost{1e-4 + 6e-8*n*n*float64(k), int64((n + 1) * (1 + p.coefficientBits()/8)), int64(16<<20 + 9*n*n*float64(k))}
}

// CheckSeconds is the time of Weight.Check on one thread.
func CheckSeconds(k arith.Weight, family forms.Family) float64 { return SolveModSeconds(k, family) }

// SolveModSeconds is the time of System.SolveMod for one ring.
func SolveModSeconds(k arith.Weight, family forms.Family) float64 {
	n := float64(family.Unknowns(k) + spareRows)
	return 2e-5 + 2e-8*n*math.Sqrt(n)*float64(k) + 2e-10*n*n*n
}
