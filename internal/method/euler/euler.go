// Package euler computes L(χ_D, 1−k) for k ≥ 2 from the functional equation. With F = |D|,
//
//	L(χ, 1−k) = (−1)^⌊k/2⌋ · 2 (k−1)! F^(k−1/2) (2π)^(−k) · L(χ, k),
//	L(χ, k) ≈ S/P,  S = 1 + Σ_{y<p≤X} χ(p) p^(−k),  P = Π_{p≤y} (1 − χ(p) p^(−k)),
//
// for a cutoff X and √X ≤ y ≤ X. The bounds on truncation and rounding are derived in
// docs/euler.md, whose names the code uses.
package euler

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

//go:generate go run -C ../../../asmgen ./euler -out ../internal/method/euler/lanes_amd64.s -stubs ../internal/method/euler/lanes_amd64.go -pkg euler

// MaxCutoff is the largest cutoff. A larger one is taken for it.
const MaxCutoff = 1<<32 - 1

// Job names a value and the means to compute it. D must be fundamental and fit K ≥ 2.
type Job struct {
	D        arith.Discriminant
	K        arith.Weight
	Kernel   job.Kernel
	Threads  int                    // 0 for all
	Progress func(fraction float64) // may be nil; called on the caller's goroutine
}

func (j Job) validate() error {
	if j.D == 0 || j.D&3 > 1 || j.K < 2 || j.K > arith.MaxWeight || !j.D.Fits(j.K) {
		return fault.Input("the Euler product needs a fundamental D and 2 ≤ k ≤ %d, even for D > 0 and odd for D < 0: "+
			"got D = %d and k = %d", arith.MaxWeight, j.D, j.K)
	}
	return nil
}

func (j Job) hasLanes() bool { return j.Kernel.Resolve() == job.IFMA }

func (j Job) engine() bigmath.Engine {
	if j.hasLanes() {
		return bigmath.Fastest
	}
	return bigmath.Scalar
}

// RadiusBits is the R ≥ 0 for which Enclose is within 2^R.
func RadiusBits(d arith.Discriminant, k arith.Weight, cutoff uint64) int {
	p := newPlan(Job{D: d, K: k})
	p.cutAt(cutoff)
	return max(0, int(math.Ceil(p.logRadius+logRoundingShare)))
}

// Enclose is an integer within 2^RadiusBits of lvalue.Denominator(D, k) · L(χ_D, 1−k), from the
// primes up to the cutoff.
func Enclose(ctx context.Context, q Job, cutoff uint64) (center *big.Int, err error) {
	if err := q.validate(); err != nil {
		return nil, err
	}
	p := newPlan(q)
	p.cutAt(cutoff)
	center, _, err = p.nearestInteger(ctx)
	return center, err
}

// Value is L(χ_D, 1−k), exactly. It is checked by its guard bits and by a congruence.
func Value(ctx context.Context, q Job) (*big.Rat, error) {
	if err := q.validate(); err != nil {
		return nil, err
	}
	p := newPlan(q)
	if !p.cutForValue() {
		return nil, fault.Input("the Euler product for D = %d and k = %d needs primes beyond 2^32: use the method auto",
			q.D, q.K)
	}
	return p.value(ctx)
}

func (p *plan) value(ctx context.Context) (*big.Rat, error) {
	numerator, distance, err := p.nearestInteger(ctx)
	if err != nil {
		return nil, err
	}
	if distance > math.Exp2(p.logRadius+logRoundingShare) {
		return nil, fault.Check("the Euler product for D = %d and k = %d is %.2g from an integer, beyond its error bound",
			p.D, p.K, distance)
	}
	if err := checkCongruence(ctx, p.D, p.K, numerator, p.den); err != nil {
		return nil, err
	}
	return new(big.Rat).SetFrac(numerator, p.den), nil
}
