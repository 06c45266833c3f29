package value

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// The times in this package, in seconds on one thread. The sweep of estimates in cmd/bench tests them.
const (
	perValue, perValueBit = 200e-9, 0.2e-9 // to finish a value
	perResidue            = 1e-6           // to reduce a short value
	perWordProduct        = 4e-9           // in the product and the division that reduce a long value
	perProduct            = 2e-6           // to multiply short L-values and factors
	perCoefficient        = 10e-6          // to put a short c_j in lowest terms
	perGCDSquaredBit      = 2e-12          // a gcd takes this times the square of its length

	// The p-adic routes replace an exact value, which is better checked, only if they are padicGain
	// times faster, and the exact value takes at least padicSeconds.
	padicGain, padicSeconds = 4, 1e-3
)

// FinishCost is the cost of finishing, holding and printing so many values of about so many bits.
// A residue is as long as the modulus, however short the value.
func (r Request) FinishCost(count, bits float64) job.Cost {
	cost, bits := r.reducingCost(count, bits)
	return cost.Plus(r.Printing(count, bits))
}

// reducingCost is FinishCost without the printing, and the bits that are left to print.
func (r Request) reducingCost(count, bits float64) (job.Cost, float64) {
	each := perValue + bits*perValueBit
	if r.Modulus != nil {
		modulus := float64(r.Modulus.BitLen())
		short, long := min(bits, modulus)/64+1, max(bits, modulus)/64+1
		each += perResidue + perWordProduct*long*min(short, 5*math.Pow(short, 0.585)) // by Karatsuba
		bits = modulus
	}
	return job.Cost{Seconds: count * each, Bytes: count * (96 + bits/8)}, bits
}

// fractionsCost is the cost of lowestTerms, and of finishing and printing its fractions. Each numerator
// and denominator has about so many bits.
func (r Request) fractionsCost(count, bits float64) job.Cost {
	lowering := job.Cost{
		Seconds: count*(perCoefficient+6*bigmath.For(r.Job).MulSeconds(bits)) + bits*bits*perGCDSquaredBit,
		Bytes:   count * bits / 4,
	}
	reducing, printed := r.reducingCost(count, 2*bits)
	return r.Serial(lowering.Plus(reducing).Plus(r.PrintingFractions(count, printed)))
}
