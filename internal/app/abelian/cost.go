package abelian

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/num/residue"
)

// Times on one thread. Those of work on a ring are for the fastest kernel.
const (
	planningSeconds   = 150e-6 // for eval to choose a method, which counts where there are many small orbits
	rowSeconds        = 2e-6   // to deliver a row of a list
	reflectionSeconds = 20e-6  // to start on the functional equation
)

// The times of a norm by residues.
const (
	primeSearchSeconds = 5e-6    // to find a prime
	primeStartSeconds  = 8e-6    // to prepare its transforms
	wordSeconds        = 3e-9    // for each power of the root of unity, and each conjugate
	coordinateSeconds  = 10e-9   // to take a coordinate out of its ring
	limbSeconds        = 0.05e-9 // to reduce a limb of a coordinate
	squareSeconds      = 100e-9  // for each square in normBound, besides its product
)

// The times of a resultant.
const (
	remainderSeconds = 4e-6   // to start a step of Euclid's algorithm
	entrySeconds     = 1.5e-9 // for each coefficient of that step
	inputBitSeconds  = 0.1e-9 // to reduce a bit of a numerator
)

// residuesCost estimates normByResidues for numerators and a norm of so many bits. At the orders 1
// and 2 it estimates the one division that is left to do.
func residuesCost(j job.Job, order, index int, coefficientBits, normBits float64) job.Cost {
	if order <= 2 {
		return job.Cost{Seconds: 5 * bigmath.For(j).MulSeconds(coefficientBits), Bytes: 4 * coefficientBits}
	}
	size, transforms := transformSize(j.Kernel, order, index, normBits)
	terms, sums := extent(order, index)
	u, n, primes := float64(order), float64(terms), normBits/49+2
	limbs := n * (coefficientBits/residue.PrimeBits + 1)
	perPrime := primeStartSeconds + transforms + (u+float64(sums))*wordSeconds + n*coordinateSeconds + limbs*limbSeconds*j.Kernel.Cost(residue.Lanes)
	bound := 2 * u * (squareSeconds + bigmath.For(j).MulSeconds(coefficientBits))
	search, remainders := primes*primeSearchSeconds, 40*bigmath.Scalar.MulSeconds(normBits/2)
	return job.Cost{
		Seconds: primes*perPrime + j.Serial(job.Cost{Seconds: bound + search + remainders}).Seconds,
		Bytes:   (u+n)*cyclo.IntBytes(coefficientBits) + 8*limbs + 64*u + float64(j.Threads)*(8*u+200*float64(sums)+40*float64(size)) + 8*normBits,
	}
}

func resultantCost(j job.Job, order int, coefficientBits float64) job.Cost {
	if order <= 2 {
		return job.Cost{}
	}
	degree := float64(cyclo.Degree(order))
	return j.Serial(job.Cost{
		Seconds: degree * (remainderSeconds + coefficientBits*inputBitSeconds + degree*entrySeconds*j.Kernel.Cost(residue.Lanes)),
		Bytes:   degree * (500 + coefficientBits/2),
	})
}

// reflectionCost estimates all that follows the value at 1−k, for a fraction of two numbers of so many bits.
func reflectionCost(j job.Job, bits float64) job.Cost {
	rounded := float64(j.Digits) * math.Log2(10)
	engine := bigmath.For(j)
	return j.Serial(j.PrintingFractions(2, bits).Plus(job.Cost{
		Seconds: reflectionSeconds + 25*engine.MulSeconds(bits) + 60*engine.MulSeconds(rounded),
		Bytes:   6 * (bits + rounded),
	}))
}

// characterBytes is the memory of a character once it has been evaluated.
func characterBytes(chi *dirichlet.Character) float64 { return 1500 + 50*float64(chi.Order()) }
