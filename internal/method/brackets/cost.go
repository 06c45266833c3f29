package brackets

import (
	"math"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
	"github.com/quadl/quadl/internal/sturm"
)

// The cost model, in seconds on one thread. Only its ratios steer the choice of method; the sweep
// of `make bench` shows how good that choice is, and BenchmarkEstimates sets the constants.
const (
	sievePerTerm  = 32e-9
	sievePerPrime = 150e-9
	perProduct    = 1.4e-9 // of two Vecs, with the IFMA kernel
	perDotProduct = 0.9e-9
	perCall       = 14e-9
	readPerByte   = 1.8e-9
)

// A sumCost splits the time of a formula at one discriminant.
type sumCost struct {
	fixed   float64
	perRing float64
}

// cost estimates a formula, whose preparation is shared among so many queries.
func (q query) cost(f formula, sharers float64) sumCost {
	shape := f.shape()
	m := f.family.Index(q.d)
	terms, size := float64(sieve.Inside(m, shape.N).Len), float64(m/shape.N+16)
	k, columns, brackets := float64(f.k), float64(shape.Columns), float64(shape.Brackets())

	// Of the prime factors of a value, about log log n − log log bound are too large to table.
	large := max(math.Log(math.Log(size)/6.2), 0.3)
	perStep := 1.2 + 2*large
	if shape.Function == forms.SigmaPair {
		perStep += 1.2
	}
	products := brackets*perStep + (brackets-1)*2.25 + large*(3+1.5*math.Log2(k+2-2*brackets)) + 2
	cost := sumCost{
		fixed:   2e-5 + terms*sievePerTerm + math.Sqrt(size)/math.Log(size)*2*sievePerPrime,
		perRing: terms*products*perProduct + 10*brackets*perCall,
	}

	var prepare sumCost
	switch f.source {
	case stored:
		prepare.fixed = 1e-4 + float64(f.bytes)*readPerByte + closedWeightsSeconds(k)
		prepare.perRing = float64(f.bytes) * 8 / residue.PrimeBits * perDotProduct
	case solvedNow:
		prepare.fixed = 4e-6 * (columns + 8)
		prepare.perRing = sturm.SolveModSeconds(f.k, f.family)
	case closedForm:
		prepare.perRing = closedWeightsSeconds(k)
	}
	cost.fixed += prepare.fixed / sharers
	cost.perRing += (prepare.perRing + 4e-6 + 8*brackets*perCall) / sharers
	return cost
}

func closedWeightsSeconds(k float64) float64 { return 4e-6 + 15*k*perCall + 0.7*k*k*perDotProduct }

// crtSeconds is the time to rebuild an integer from its residues.
func crtSeconds(primes int) float64 {
	n := float64(primes)
	return 1.5e-6*n + 2e-8*n*math.Sqrt(n)
}
