package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

const (
	approxGuard     = 32
	maxApproxWeight = 20000
)

// approx is the approximate functional equation at s = 1−k (Section 4). With c = π/F,
// a = 1/2 − ⌊k/2⌋, b = ⌈k/2⌉ and y_σ(n) = n^e ∫_1^∞ t^(σ−1) exp(−cn²t) dt,
//
//	Γ(a)·c^−a·L(χ, 1−k) = Σ χ(n) y_a(n) + ε(χ) Σ χ̄(n) y_b(n)   [+ 1/(k(k−1)) if F = 1].
type approx struct {
	problem
	accuracy int // the right side is wanted to 2^−accuracy
	rootBits int // for which ε is needed to 2^−rootBits
}

func newApprox(q problem) (exactRoute, error) {
	if q.K > maxApproxWeight {
		return nil, fault.Input("the approx method stops at k = %d: use euler", maxApproxWeight)
	}
	return planApprox(q, approxGuard), nil
}

func planApprox(q problem, guard int) approx {
	gammas := gammasOf(q)
	fixed := lvalue.CharacterDenominator(q.Chi, q.K).BitLen() + 2*bitLength(uint64(q.Chi.Order()))
	accuracy := max(1, fixed+guard-int(gammas[0].log2Lead(q.rate())))
	return approx{q, accuracy, accuracy + int(max(0, gammas[1].log2Lead(q.rate()))) + 8}
}

// rate is c = π/F.
func (q problem) rate() float64 { return math.Pi / float64(q.Chi.Conductor()) }

func (a approx) sweep() *sweep { return newSweep(a.Chi, a.accuracy, 1, 1, gammasOf(a.problem)) }

func (a approx) prec() ball.Prec { return ball.Prec(a.rootBits + thetaMargin + 128) }

func (a approx) cost(j job.Job) job.Cost {
	s := a.sweep()
	cost := s.cost(j)
	if a.Chi.Order() <= 2 || s.last > 1<<24 { // otherwise the theta function of ε has paid for the values of χ
		cost.Seconds += classesSeconds(j, a.Chi, float64(s.last))
	}
	return cost.Plus(rootNumberCost(j, a.problem, a.rootBits)).Plus(conjugatesCost(j, a.problem, float64(a.prec()), 4))
}

func (a approx) numerators(w *work) ([]*big.Int, error) {
	return recoverExactly(w, approxGuard, func(w *work, guard int) (*conjugates, []ball.Ball, error) {
		return planApprox(a.problem, guard).enclose(w)
	})
}

func (a approx) enclose(w *work) (*conjugates, []ball.Ball, error) {
	w.Explain("approx: %d terms, at %d bits; threads: %d", a.sweep().last, a.accuracy, w.Threads)
	prec := a.prec()
	c, err := newConjugates(w, prec)
	if err != nil {
		return nil, nil, err
	}
	epsilons, err := c.rootNumbers(a.rootBits)
	if err != nil {
		return nil, nil, err
	}
	sums, err := a.sweep().run(w)
	for i := 0; i < len(sums) && err == nil; i++ {
		sums[i], err = c.twist(sums[i])
	}
	if err != nil {
		return nil, nil, err
	}
	poles := ball.Int(0)
	if a.Chi.Conductor() == 1 {
		poles = prec.QuoInt(ball.Int(1), uint64(a.K*(a.K-1)))
	}
	factor := prec.Quo(ball.Big(lvalue.CharacterDenominator(a.Chi, a.K)), gammaFactor(w, prec))
	values, err := c.perConjugate(0, func(i, _ int) ball.Ball {
		dual := prec.Mul(epsilons[i], sums[1][i].Conj())
		return prec.Mul(factor, prec.Add(prec.Add(sums[0][i], dual), poles))
	})
	return c, values, err
}

// gammaFactor is Γ(a)·c^−a = √F·(−4c)^m·m!/(2m)!, with m = ⌊k/2⌋.
func gammaFactor(w *work, prec ball.Prec) ball.Ball {
	m, conductor := uint64(w.K/2), w.Chi.Conductor()
	power := prec.Pow(w, prec.QuoInt(prec.Pi(w), conductor).Shift(2).Neg(), m)
	ratio := prec.Quo(ball.Big(bigmath.Factorial(m)), ball.Big(bigmath.Factorial(2*m)))
	return prec.Mul(prec.Mul(power, ratio), prec.Sqrt(conductor))
}
