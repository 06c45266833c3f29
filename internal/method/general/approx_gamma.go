package general

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// gamma is y_σ(n)/2^drop, where y_σ(n) = n^e·K_σ(cn²) and K_σ(x) = x^−σ·Γ(σ, x) is an incomplete gamma
// function. It solves n·y' = μ·y − 2·n^e·exp(−cn²)/2^drop, with μ = e − 2σ.
type gamma struct {
	twiceSigma int
	mu         int
	drop       int // lets functions of very different sizes share one scale
}

// parity is the e with χ(−1) = (−1)^e.
func parity(chi *dirichlet.Character) int {
	if chi.Odd() {
		return 1
	}
	return 0
}

// gammasOf are y_a and y_b, with a = (1−k+e)/2 and b = (k+e)/2.
func gammasOf(q problem) []gamma {
	k, e := int(q.K), parity(q.Chi)
	return []gamma{{twiceSigma: 1 - k + e, mu: k - 1}, {twiceSigma: k + e, mu: -k}}
}

// weight is the k that y belongs to.
func (y gamma) weight() arith.Weight { return arith.Weight(max(y.mu+1, -y.mu)) }

// log2Lead is log2 |Γ(σ)·c^−σ|, for a σ that is no pole of Γ. The lead Γ(σ)·c^−σ·n^μ is what y_σ would be
// if its integral began at 0.
func (y gamma) log2Lead(c float64) float64 {
	sigma := float64(y.twiceSigma) / 2
	return log2Gamma(sigma) - sigma*math.Log2(c) - float64(y.drop)
}

// excess is the bits by which the steps of gammasAt from σ = 0 or 1/2 to y enlarge an error. Upwards the error
// grows as the lead does. Downwards a step multiplies it by x/|σ|.
func (y gamma) excess(c, n float64) float64 {
	if y.twiceSigma > 0 {
		return max(0, y.log2Lead(c)+float64(y.mu)*math.Log2(n))
	}
	x := max(1, c*n*n)
	steps := min(float64(1-y.twiceSigma)/2, x+1)
	return max(0, steps*math.Log2(x)-log2Gamma(steps+0.5)) + 2
}

// A ladder is the σ of a sweep that differ by integers. One recurrence gives K_σ for all of them:
//
//	x·K_(σ+1) = σ·K_σ + e^−x.
type ladder struct {
	gammas    []gamma
	low, high int // the least and the greatest 2σ
}

// laddersOf are those of the whole σ and of the others. Either may be missing.
func laddersOf(gammas []gamma) (ladders []ladder) {
	for half := range 2 {
		l := ladder{low: math.MaxInt, high: math.MinInt}
		for _, y := range gammas {
			if y.twiceSigma&1 == half {
				l = ladder{append(l.gammas, y), min(l.low, y.twiceSigma), max(l.high, y.twiceSigma)}
			}
		}
		if l.gammas != nil {
			ladders = append(ladders, l)
		}
	}
	return ladders
}

func (l ladder) whole() bool { return l.low&1 == 0 }

// needsLogarithm reports whether the ladder starts from K_0 = E_1.
func (l ladder) needsLogarithm() bool { return l.whole() && l.low <= 0 }

// ladderPrec is the precision of the ladder's steps at n.
func (s *sweep) ladderPrec(l ladder, n float64) ball.Prec {
	excess := 0.0
	for _, y := range l.gammas {
		excess = max(excess, y.excess(s.c, n))
	}
	return ball.Prec(s.scale + int(excess) + bitLength(s.last) + s.powerGuard())
}

// gammasAt is each function at n, to the sweep's scale, from series at n alone. It is slow, and starts each span.
func (s *sweep) gammasAt(w *work, n uint64) []ball.Ball {
	found := make(map[int]ball.Ball, len(s.gammas)) // K_σ by 2σ, for the σ that are wanted
	for _, y := range s.gammas {
		found[y.twiceSigma] = ball.Int(0).Widen(math.Inf(1))
	}
	for _, l := range s.ladders {
		s.climb(w, l, n, func(twiceSigma int, k ball.Ball) {
			if _, wanted := found[twiceSigma]; wanted {
				found[twiceSigma] = k
			}
		})
	}
	values, power := make([]ball.Ball, len(s.gammas)), ball.Big(wordPower(n, parity(s.Chi)))
	for f, y := range s.gammas {
		values[f] = s.prec.Mul(found[y.twiceSigma], power).Shift(-y.drop)
	}
	return values
}

// climb gives visit K_σ(cn²) for every σ of the ladder, and for those on the way to them. It starts from
//
//	K_(1/2) = √(π/x) − 2e^−x·Σ_{j≥0} x^j/((3/2)(5/2)…(j+1/2)),    K_0 = Ein(x) − γ − log x,    K_1 = e^−x/x.
func (s *sweep) climb(w *work, l ladder, n uint64, visit func(twiceSigma int, k ball.Ball)) {
	prec := s.ladderPrec(l, float64(n))
	x, gaussian := prec.Mul(s.rate, ball.Big(wordPower(n, 2))), s.gaussianPower(w, prec, n, n)
	start := ball.Int(0) // serves as K_0 upwards, where it is multiplied by σ = 0
	switch {
	case !l.whole():
		start = prec.Sub(prec.QuoInt(s.root, n), prec.Mul(gaussian.Shift(1), prec.Kummer(w, 1, x)))
	case l.needsLogarithm():
		start = prec.Sub(prec.Ein(w, x), prec.Add(s.eulerGamma, prec.Log(w, x)))
	}
	visit(l.low&1, start)
	inverse := prec.Inv(x)
	for twice, k := l.low&1, start; twice < l.high && w.Err() == nil; twice += 2 {
		k = prec.Mul(prec.Add(prec.Mul(k, ball.Int(int64(twice)).Shift(-1)), gaussian), inverse)
		visit(twice+2, k)
	}
	for twice, k := l.low&1-2, start; twice >= l.low && w.Err() == nil; twice -= 2 {
		k = prec.QuoInt(prec.Sub(gaussian, prec.Mul(k, x)).Shift(1), uint64(-twice))
		visit(twice, k)
	}
}
