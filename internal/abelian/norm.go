package abelian

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// A normPlan takes a norm from Q(z) to Q in two stages. First come exact norms down a tower of fields,
// each of which removes one prime from the order u. The rest, if any, is done modulo many primes, at
// a cost in proportion to the order that is left. A step by p takes a few products p times as long as
// the element, so the tower is for the small p: of 100002 = 2·3·7·2381, only 2381 is left.
type normPlan struct {
	job.Cost
	steps           []towerStep
	bits            float64 // about the length of the norm
	coefficientBits float64 // and of a numerator of the value
}

type towerStep struct {
	prime   int
	seconds float64
}

// planNorm chooses the height of the tower for L(χ, 1−k), for a primitive χ.
func planNorm(j job.Job, chi *dirichlet.Character, k arith.Weight) normPlan {
	order, size := chi.Order(), max(lvalue.Log2Scale(chi.Conductor(), k), 0)+1
	length := size + float64(lvalue.CharacterDenominator(chi, k).BitLen())
	best := normPlan{bits: size*float64(cyclo.Degree(order)) + length, coefficientBits: length}
	best.Cost = residuesCost(j, order, length, best.bits)
	tower := best
	tower.Cost = job.Cost{}
	for _, f := range arith.Factor(uint64(order)) {
		for range f.E {
			p := int(f.P)
			step := cyclo.RelativeNormCost(j, order, p, length)
			order, length = order/p, length*float64(cyclo.RelativeDegree(order, p))
			tower.Cost, tower.steps = tower.Then(step), append(tower.steps, towerStep{p, step.Seconds})
			if cost := tower.Then(residuesCost(j, order, length, best.bits)); job.Better(cost, best.Cost) {
				best.Cost, best.steps = cost, tower.steps
			}
		}
	}
	return best
}

// run is d times the norm of x, which must be an integer.
func (plan normPlan) run(j job.Job, x cyclo.Element, d *big.Int) (_ *big.Int, err error) {
	rest := 1.0
	for _, step := range plan.steps {
		if cyclo.RelativeDegree(x.Order(), step.prime) > 1 {
			j.Explain("norm: exactly, from order %d to order %d", x.Order(), x.Order()/step.prime)
		}
		if x, err = x.RelativeNorm(j, step.prime); err != nil {
			return nil, err
		}
		j.Advance(step.seconds / plan.Seconds)
		rest -= step.seconds / plan.Seconds
	}
	if x.Order() > 2 {
		return normByResidues(j.Part(rest), x, d)
	}
	numerators, denominator := x.Fraction()
	multiple := new(big.Int).Mul(numerators[0], d)
	norm, remainder := bigmath.For(j).QuoRem(multiple.Abs(multiple), denominator)
	if remainder.Sign() != 0 {
		return nil, fault.Check("a norm breaks the denominator theorem; please report this")
	}
	if numerators[0].Sign() < 0 {
		norm.Neg(norm)
	}
	return norm, nil
}

// normBound is a number of bits b with |d·N(x)| ≤ 2^b. The geometric mean of the φ(u) squares of the
// conjugates' sizes is at most their arithmetic mean, and that is known exactly.
func normBound(j job.Job, x cyclo.Element, d *big.Int) (int, error) {
	squares, err := x.SumOfSquares(j)
	if err != nil || squares.Sign() == 0 {
		return 0, err
	}
	numerators, denominator := x.Fraction()
	degree := float64(len(numerators))
	each := (log2(squares)-math.Log2(degree))/2 - log2(denominator)
	rounding := degree * log2(squares) * 0x1p-40 // far more than that of the logarithms
	return max(0, int(math.Ceil(degree*each+rounding+1))+d.BitLen()), nil
}

func log2(n *big.Int) float64 { return math.Log2(ball.Leading(n, n.BitLen())) + float64(n.BitLen()) }
