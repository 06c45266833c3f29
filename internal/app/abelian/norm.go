package abelian

import (
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// A normPlan takes a norm from Q(z) to Q in two stages. First come exact norms down a tower of fields.
// Each step removes one prime from the order u; once a prime is left, a last step may go to a subfield.
// The rest, if any, is done modulo many primes, at a cost that falls with the order and the degree.
// A step of degree t takes products t times as long as the element, so the tower is for small t: it
// takes the order 100002 = 2·3·7·2381 to 2381, and then the degree 2380 to a divisor such as 238.
type normPlan struct {
	job.Cost
	steps           []towerStep
	bits            float64 // about the length of the norm
	coefficientBits float64 // about the length of a numerator of the value
}

// A towerStep is an exact norm of the given degree. It removes the prime from the order. If prime is 0,
// it keeps the order, and goes to the subfield whose index is that degree.
type towerStep struct {
	prime, degree int
	seconds       float64
}

// maxIndex bounds the search for a subfield. The norm to a subfield of higher index costs too much.
const maxIndex = 128

// planNorm chooses the tower for L(χ, 1−k), for a primitive χ.
func planNorm(j job.Job, chi *dirichlet.Character, k arith.Weight) normPlan {
	order, size := chi.Order(), max(lvalue.Log2Scale(chi.Conductor(), k), 0)+1
	length := size + float64(lvalue.CharacterDenominator(chi, k).BitLen())
	tower := normPlan{bits: size*float64(cyclo.Degree(order)) + length, coefficientBits: length}
	best := tower
	best.Cost = residuesCost(j, order, 1, length, best.bits)
	// extend is the tower with one more step, after which the given order and index are left.
	extend := func(step towerStep, lower, index int) normPlan {
		cost, longer := cyclo.NormCost(j, order, step.degree, length), tower
		step.seconds = cost.Seconds
		longer.Cost, longer.steps = tower.Then(cost), append(slices.Clip(tower.steps), step)
		if whole := longer.Then(residuesCost(j, lower, index, length*float64(step.degree), best.bits)); job.Better(whole, best.Cost) {
			best.Cost, best.steps = whole, longer.steps
		}
		return longer
	}
	for _, f := range arith.Factor(uint64(order)) {
		for range f.E {
			p := int(f.P)
			for index := 2; order == p && index <= min(p/2, maxIndex); index++ {
				if (p-1)%index == 0 {
					extend(towerStep{degree: index}, p, index)
				}
			}
			degree := cyclo.RelativeDegree(order, p)
			tower = extend(towerStep{prime: p, degree: degree}, order/p, 1)
			order, length = order/p, length*float64(degree)
		}
	}
	return best
}

// run is d times the norm of x, which must be an integer.
func (plan normPlan) run(j job.Job, x cyclo.Element, d *big.Int) (_ *big.Int, err error) {
	index, rest := 1, 1.0
	for _, step := range plan.steps {
		degree := cyclo.Degree(x.Order())
		if step.degree > 1 {
			j.Explain("norm: exactly, from degree %d to degree %d", degree, degree/step.degree)
		}
		if step.prime != 0 {
			x, err = x.RelativeNorm(j, step.prime)
		} else {
			u := uint64(x.Order())
			index = step.degree
			x, err = x.PartialNorm(j, int(arith.PowMod(arith.PrimitiveRoot(u), uint64(degree/index), u)), index)
		}
		if err != nil {
			return nil, err
		}
		j.Advance(step.seconds / plan.Seconds)
		rest -= step.seconds / plan.Seconds
	}
	if x.Order() > 2 {
		return normByResidues(j.Part(rest), x, index, d)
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

// normBound is a number of bits b with |d·N(x)| ≤ 2^b, for the norm from the subfield of the given
// index. The geometric mean of the conjugates' squared sizes is at most their arithmetic mean, and that
// is known exactly.
func normBound(j job.Job, x cyclo.Element, index int, d *big.Int) (int, error) {
	squares, err := x.SumOfSquares(j)
	if err != nil || squares.Sign() == 0 {
		return 0, err
	}
	numerators, denominator := x.Fraction()
	degree := float64(len(numerators))
	each := (log2(squares)-math.Log2(degree))/2 - log2(denominator)
	rounding := degree * log2(squares) * 0x1p-40 // far more than that of the logarithms
	return max(0, int(math.Ceil(degree/float64(index)*each+rounding+1))+d.BitLen()), nil
}

func log2(n *big.Int) float64 { return math.Log2(ball.Leading(n, n.BitLen())) + float64(n.BitLen()) }
