// Package method says what a method of computing L(χ, 1−k) offers to package eval, which chooses
// among them. Each method is a folder here, and follows a section of the paper:
//
//	general   2, 3, 4   any character: Bernoulli sums, Euler product, approximate functional equation
//	euler     3         the functional equation and an Euler product, for χ_D
//	hecke     5         Hecke–Eisenstein series and Siegel's formula
//	brackets  6, 7      Rankin–Cohen brackets of half-integral weight: the main method
//	classno   7         k = 1, by class numbers
package method

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/cyclo"
)

// A Value is that of a quadratic character, or of any.
type Value interface{ *big.Rat | cyclo.Element }

// A Plan is a method made ready for one value. A function that makes plans gives a fault.ErrInput
// where its method does not apply, and does no long work.
type Plan[V Value] struct {
	job.Cost
	// Siegel marks a plan that is Σ σ_{k−1}((D−s²)/4) alone. Three methods reduce to that sum at
	// k = 2 and 4, and there one of them is no check of another.
	Siegel bool
	Run    func(j job.Job) (V, error)
}
