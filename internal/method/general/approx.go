package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

const (
	approxGuard     = 32
	maxApproxWeight = 20000
)

// approx is the approximate functional equation at s = 1−k. With c = π/F, a = 1/2 − ⌊k/2⌋,
// b = ⌈k/2⌉ and y_σ(n) = n^e ∫_1^∞ t^(σ−1) exp(−cn²t) dt,
//
//	Γ(a)·c^−a·L(χ, 1−k) = Σ χ(n) y_a(n) + ε(χ) Σ χ̄(n) y_b(n)   [+ 1/(k(k−1)) if F = 1].
type approx struct {
	Job
	accuracy int // the right side is wanted to 2^−accuracy
	rootBits int // and so ε to 2^−rootBits
}

func newApprox(q Job) (route, error) {
	if q.K > maxApproxWeight {
		return nil, fault.Input("the approx method stops at k = %d: use euler", maxApproxWeight)
	}
	return planApprox(q, approxGuard), nil
}

func planApprox(q Job, guard int) approx {
	kernels := kernelsOf(q)
	fixed := lvalue.CharacterDenominator(q.Chi, q.K).BitLen() + 2*bitLength(uint64(q.Chi.Order()))
	accuracy := max(1, fixed+guard-int(kernels[0].log2Lead(q)))
	return approx{q, accuracy, accuracy + int(max(0, kernels[1].log2Lead(q))) + 8}
}

func (a approx) sweep() *sweep { return newSweep(a.Job, a.accuracy, 1, 1, kernelsOf(a.Job)) }

func (a approx) seconds() float64 {
	s := a.sweep()
	seconds := s.seconds() + rootNumberSeconds(a.Job, a.rootBits) + 3*transformSeconds(a.Job, float64(a.rootBits))
	if a.Chi.Order() <= 2 || s.last > 1<<24 { // otherwise the root number's table serves
		seconds += classesSeconds(a.Chi, float64(s.last))
	}
	return seconds
}

func (a approx) numerators(w *work) ([]*big.Int, error) {
	return recoverExactly(w, approxGuard, func(w *work, guard int) (*conjugates, []ball.Ball, error) {
		return planApprox(a.Job, guard).enclose(w)
	})
}

func (a approx) enclose(w *work) (*conjugates, []ball.Ball, error) {
	prec := ball.Prec(a.rootBits + thetaMargin + 128)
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
	factor := prec.Quo(ball.Big(lvalue.CharacterDenominator(a.Chi, a.K)), gammaFactor(prec, a.Job))
	values, err := c.perConjugate(0, func(i, _ int) ball.Ball {
		dual := prec.Mul(epsilons[i], sums[1][i].Conj())
		return prec.Mul(factor, prec.Add(prec.Add(sums[0][i], dual), poles))
	})
	return c, values, err
}

// gammaFactor is Γ(a)·c^−a = √F·(−4c)^m·m!/(2m)!, with m = ⌊k/2⌋.
func gammaFactor(prec ball.Prec, q Job) ball.Ball {
	m, conductor := uint64(q.K/2), q.Chi.Conductor()
	power := prec.Pow(prec.QuoInt(prec.Pi(), conductor).Shift(2).Neg(), m)
	ratio := prec.Quo(ball.Big(bigmath.Factorial(m)), ball.Big(bigmath.Factorial(2*m)))
	return prec.Mul(prec.Mul(power, ratio), prec.Sqrt(conductor))
}

// kernel is y_σ. It solves n·y' = μ·y − 2·n^e·exp(−cn²), with μ = e − 2σ.
type kernel struct {
	twiceSigma int
	mu         int
}

// kernelsOf are y_a and y_b.
func kernelsOf(q Job) []kernel {
	k, e := int(q.K), int(q.K&1)
	return []kernel{{1 - k + e, k - 1}, {k + e, -k}}
}

// log2Lead is log2 |Γ(σ)·c^−σ|. That times n^μ is y_σ with the integral taken from 0.
func (y kernel) log2Lead(q Job) float64 {
	sigma := float64(y.twiceSigma) / 2
	return log2Gamma(sigma) - sigma*math.Log2(math.Pi/float64(q.Chi.Conductor()))
}

// excess is the bits before the point in computing y_σ(n) afresh.
func (y kernel) excess(q Job, n float64) float64 {
	return max(0, y.log2Lead(q)+float64(y.mu)*math.Log2(n), math.Log2(n))
}

// kernelAt is y_σ(n) afresh, to the sweep's scale.
func (s *sweep) kernelAt(w *work, y kernel, n uint64) ball.Ball {
	prec := ball.Prec(s.scale + int(y.excess(s.Job, float64(n))) + s.powerGuard())
	x := prec.Mul(s.rate, ball.Big(wordPower(n, 2)))
	weight := prec.Mul(s.gaussianPower(prec, n, n), ball.Big(wordPower(n, int(s.K&1))))
	if y.twiceSigma%2 == 0 { // y_(σ+1) = (σ·y_σ + n^e·e^−x)/x, from σ = 0
		inverse, sum := prec.Inv(x), ball.Int(0)
		for sigma := int64(0); 2*sigma < int64(y.twiceSigma) && w.ctx.Err() == nil; sigma++ {
			sum = prec.Mul(prec.Add(prec.Mul(sum, ball.Int(sigma)), ball.Int(1)), inverse)
		}
		return prec.Mul(sum, weight)
	}
	// y_σ = Γ(σ)·c^−σ·n^μ − n^e·e^−x·Σ_{j≥0} x^j/(σ(σ+1)…(σ+j)); from σ+j ≥ 2x the terms halve.
	halving := 4.01 * s.c * float64(n) * float64(n)
	sum, term, twiceX := ball.Int(0), weight.Shift(1), x.Shift(1)
	for twice := y.twiceSigma; w.ctx.Err() == nil; twice += 2 {
		if term = prec.QuoInt(term, uint64(max(twice, -twice))); twice < 0 {
			term = term.Neg()
		}
		sum = prec.Add(sum, term)
		if float64(twice) >= halving && term.Log2() < float64(-s.scale) {
			break
		}
		term = prec.Mul(term, twiceX)
	}
	return prec.Sub(prec.Mul(s.lead, ball.Big(wordPower(n, y.mu))), sum.Widen(term.Log2()))
}
