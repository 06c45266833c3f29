package euler

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

const (
	// Rounding may add 2^−roundingBits to the radius; logRoundingShare ≥ log2(exp(1/16)).
	roundingBits     = 4
	logRoundingShare = 0.1

	unitsPerPrime = 6   // the rounding error that a prime brings to S/P, in bigmath's units
	maxGuardBits  = 64  // the bits after the point that a value is checked by, where they cost little
	cheapCutoff   = 100 // primes up to here cost little
)

// A plan fixes the cutoff and the precision for one value.
type plan struct {
	job.Job
	d         arith.Discriminant
	k         arith.Weight
	den       *big.Int
	logSize   float64 // U ≥ log2 |den·L|
	cutoff    uint64  // X
	logRadius float64 // r ≥ log2 of the truncation error in den·L
	target    int     // w: rounding may change the result by a factor of exp(2^−w)
	bits      int     // W, the working precision
	lowBits   bool    // congruences give the bits below the radius
}

func newPlan(j job.Job, d arith.Discriminant, k arith.Weight) plan {
	den := lvalue.Denominator(d, k)
	p := plan{Job: j, d: d, k: k, den: den, logSize: lvalue.Log2Bound(d, k)}
	if den.BitLen() > 1 {
		p.logSize += float64(den.BitLen())
	}
	return p
}

// engine is the long arithmetic of one of the plan's threads. Its results are nonsense once the job
// is cancelled.
func (p *plan) engine() bigmath.Engine { return bigmath.Engine{Kernel: p.Kernel, Until: p.Context} }

func (p *plan) hasLanes() bool { return p.Kernel == job.IFMA || p.Kernel.Doubles() }

// radiusBits is the R for which the integer nearest to the approximation is within 2^R of den·L.
func (p *plan) radiusBits() int { return max(0, int(math.Ceil(p.logRadius+logRoundingShare))) }

// cutAt plans an enclosure: an interval that is proved to hold den·L. Primes that would
// narrow it below 1/4 are left out.
func (p *plan) cutAt(cutoff uint64) {
	const guardBits = 2
	cutoff = min(max(cutoff, 1), MaxCutoff)
	if cutoff > shortCutoff || p.k > shortBits/8 {
		cutoff = uint64(min(float64(cutoff), p.cutoffFor(guardBits)))
	}
	p.cut(cutoff, guardBits)
}

// cutForValue plans an enclosure far narrower than 1, if one is in reach. A guard bit costs a
// factor of 2^(1/(k−1)), so a small k gets few.
func (p *plan) cutForValue() (ok bool) {
	cutoff := p.cutoffFor(min(3+float64(p.k)/8, maxGuardBits))
	if cutoff > MaxCutoff {
		return false
	}
	if cutoff < cheapCutoff {
		cutoff = min(p.cutoffFor(maxGuardBits), cheapCutoff)
	}
	p.cut(uint64(cutoff), maxGuardBits)
	return true
}

// cutoffFor is an integer X ≥ 1 with 2^U · X^(1−k)/(k−1) ≤ 2^−guardBits.
func (p *plan) cutoffFor(guardBits float64) float64 {
	n := float64(p.k - 1)
	return math.Floor(math.Exp2((p.logSize+guardBits-math.Log2(n))/n)) + 1
}

// cut sets the cutoff, and the precision that it justifies down to guardBits after the point.
func (p *plan) cut(cutoff uint64, guardBits float64) {
	// τ = Σ_{n>X} n^−k ≤ (X+1)^−k · (1 + (X+1)/(k−1))
	k, next := float64(p.k), float64(cutoff+1)
	logNext := math.Log2(next)
	logTail := math.Log2(1+next/(k-1)) - k*logNext
	p.cutoff = cutoff
	p.logRadius = max(p.logSize+logTail, -guardBits)
	useful := -logTail
	if !p.isShort() { // the factors of a short product serve every D
		useful = min(useful, p.logSize+guardBits)
	}
	p.target = int(math.Ceil(max(useful, 0))) + roundingBits
	primes := int(2 * next / logNext) // over π(X); if it were not, the run would be repeated
	p.bits = max(p.bitsNeeded(primes), 32)
}
