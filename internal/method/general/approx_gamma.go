package general

import (
	"math"

	"github.com/quadl/quadl/internal/num/ball"
)

// gamma is y_σ(n) = n^e·(cn²)^−σ·Γ(σ, cn²), an incomplete gamma function. It solves
// n·y' = μ·y − 2·n^e·exp(−cn²), with μ = e − 2σ.
type gamma struct {
	twiceSigma int
	mu         int
}

// gammasOf are y_a and y_b.
func gammasOf(q problem) []gamma {
	k, e := int(q.K), int(q.K&1)
	return []gamma{{1 - k + e, k - 1}, {k + e, -k}}
}

// log2Lead is log2 |Γ(σ)·c^−σ|. The lead Γ(σ)·c^−σ·n^μ is what y_σ would be if its integral began at 0.
func (y gamma) log2Lead(q problem) float64 {
	sigma := float64(y.twiceSigma) / 2
	return log2Gamma(sigma) - sigma*math.Log2(math.Pi/float64(q.Chi.Conductor()))
}

// excess is the bits before the binary point of the largest number that gammaAt meets.
func (y gamma) excess(q problem, n float64) float64 {
	return max(0, y.log2Lead(q)+float64(y.mu)*math.Log2(n), math.Log2(n))
}

// gammaAt is y_σ(n) to the sweep's scale, from a series at n alone. It is slow, and starts each span.
func (s *sweep) gammaAt(w *work, y gamma, n uint64) ball.Ball {
	prec := ball.Prec(s.scale + int(y.excess(s.problem, float64(n))) + s.powerGuard())
	x := prec.Mul(s.rate, ball.Big(wordPower(n, 2)))
	gaussian := prec.Mul(s.gaussianPower(w, prec, n, n), ball.Big(wordPower(n, int(s.K&1))))
	if y.twiceSigma%2 == 0 { // y_(σ+1) = (σ·y_σ + n^e·e^−x)/x, from σ = 0
		inverse, sum := prec.Inv(x), ball.Int(0)
		for sigma := int64(0); 2*sigma < int64(y.twiceSigma) && w.Err() == nil; sigma++ {
			sum = prec.Mul(prec.Add(prec.Mul(sum, ball.Int(sigma)), ball.Int(1)), inverse)
		}
		return prec.Mul(sum, gaussian)
	}
	// y_σ = Γ(σ)·c^−σ·n^μ − n^e·e^−x·Σ_{j≥0} x^j/(σ(σ+1)…(σ+j)); from σ+j ≥ 2x the terms halve.
	halving := 4.01 * s.c * float64(n) * float64(n)
	sum, term, twiceX := ball.Int(0), gaussian.Shift(1), x.Shift(1)
	for twice := y.twiceSigma; w.Err() == nil; twice += 2 {
		term = prec.QuoInt(term, uint64(max(twice, -twice)))
		if twice < 0 {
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
