package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// sweep sums smooth functions of n ≥ 1 by class: either the y_a and y_b of the approximate functional
// equation, for one k or several, or the term g(n) = n^e·exp(−cn²) of the theta function.
//
// The range is cut into spans, which threads take in turn, and a span into blocks of 2^shift
// numbers. On a block each function is a Taylor polynomial in the offset i of n. So it is enough
// to sum the powers of i over each class (see moments), at one long addition for each n. Those sums
// are multiplied by the Taylor coefficients only once for each block and class.
type sweep struct {
	problem                        // K is the greatest weight of the functions, or 0
	gammas                 []gamma // none for theta
	ladders                []ladder
	numerator, denominator uint64 // c = π·numerator/(denominator·F)
	c                      float64
	last                   uint64 // the last n that is summed; log2Tail bounds the rest
	scale                  int    // bits after the point

	// These are set by run.
	prec                 ball.Prec
	rate, gaussian, root ball.Ball // c, e^−c and √(π/c)
	eulerGamma           ball.Ball // only if a ladder needs it
}

// span is the numbers first ≤ n < end. gammasAt gives y_σ(first), and each block gives the next its start.
type span struct {
	first, end uint64
	shift      int
}

// newSweep plans sums that are good to about 2^−accuracy.
func newSweep(chi *dirichlet.Character, accuracy int, numerator, denominator uint64, gammas []gamma) *sweep {
	s := &sweep{problem: problem{Chi: chi}, gammas: gammas, ladders: laddersOf(gammas), numerator: numerator, denominator: denominator}
	s.c = s.problem.rate() * float64(numerator) / float64(denominator)
	for _, y := range gammas {
		s.K = max(s.K, y.weight())
	}
	// For an even χ, log2Tail divides by N ≥ 1/√c.
	exponent := float64(accuracy)*math.Ln2 - math.Log(2*s.c) + float64(1-parity(chi))*math.Log(s.c)/2
	exponent = max(1, exponent, float64(s.K+1)/2)
	s.last = uint64(math.Sqrt(exponent/s.c)) + 2
	s.scale = accuracy + 2*bitLength(s.last) + 2*maxGrowth
	if gammas != nil {
		s.scale += 3 * min(int(s.K), spanGrowth) / 2
	}
	return s
}

// log2Tail bounds the terms beyond the last. Once cn² ≥ max(1, b), each y_σ is at most g(n), and
// Σ_{n>N} g(n) ≤ N^(e−1)·∫_N^∞ t·exp(−ct²) dt = N^(e−1)·exp(−cN²)/(2c).
func (s *sweep) log2Tail() float64 {
	last := float64(s.last)
	return -s.c*last*last*math.Log2E - math.Log2(2*s.c) - float64(1-parity(s.Chi))*math.Log2(last) + 0.01
}

// powerGuard is the bits lost in raising e^−c to the power n², with a margin.
func (s *sweep) powerGuard() int { return 2*bitLength(s.last) + 32 }

// gaussianPower is exp(−c·m·n).
func (s *sweep) gaussianPower(w *work, prec ball.Prec, m, n uint64) ball.Ball {
	return prec.Pow(w, prec.Pow(w, s.gaussian, m), n)
}

func (s *sweep) functions() int { return max(1, len(s.gammas)) }

func (s *sweep) setConstants(w *work) error {
	s.prec = ball.Prec(s.scale + s.powerGuard())
	for _, l := range s.ladders {
		s.prec = max(s.prec, s.ladderPrec(l, 1), s.ladderPrec(l, float64(s.last)))
	}
	s.prec += rateGuard
	prec, below := s.prec, s.denominator*s.Chi.Conductor()
	s.rate = prec.QuoInt(prec.Mul(prec.Pi(w), ball.Int(int64(s.numerator))), below)
	s.gaussian = prec.Exp(w, s.rate.Neg())
	if s.gammas == nil {
		return w.Err()
	}
	s.root = prec.QuoInt(prec.Sqrt(below*s.numerator), s.numerator)
	if slices.ContainsFunc(s.ladders, ladder.needsLogarithm) {
		s.eulerGamma = prec.EulerGamma(w)
		return s.checkConstants(w)
	}
	return w.Err()
}

// checkConstants tests γ and the series of E_1 to nearly all their digits. If either were wrong, gammasAt
// would not cancel at the last n, where each function is at most g(n).
func (s *sweep) checkConstants(w *work) error {
	last := float64(s.last)
	bound := ball.Int(0).Widen(math.Log2(last) - s.c*last*last*math.Log2E + 1)
	for _, y := range s.gammasAt(w, s.last) {
		if !y.Meets(bound) {
			return cmp.Or(w.Err(), fault.Check("character %s: the incomplete gamma function does not fall to 0; please report this", w.Chi.Label()))
		}
	}
	return w.Err()
}

// run is the sums, by function and then by class. For a real χ the class 0 holds the whole sum, with its signs.
func (s *sweep) run(w *work) ([][]ball.Ball, error) {
	classes, err := w.classes(s.last)
	if err != nil {
		return nil, err
	}
	if err := s.setConstants(w); err != nil {
		return nil, err
	}
	var spans []span
	seconds := 0.0
	for first := uint64(1); first <= s.last; first = spans[len(spans)-1].end {
		next, cost := s.spanFrom(first)
		spans, seconds = append(spans, next), seconds+cost
	}
	sums := make([]*classSums, s.functions())
	for f := range sums {
		sums[f] = newClassSums(w)
	}
	sweepers := make([]*sweeper, w.Threads)
	err = w.each(uint64(len(spans)), seconds, func(worker int, i uint64) {
		if sweepers[worker] == nil {
			sweepers[worker] = newSweeper(s, w, classes, sums, worker)
		}
		sweepers[worker].addSpan(spans[i])
	})
	if err != nil {
		return nil, err
	}
	ulps := 0.0
	for _, worker := range sweepers {
		if worker != nil {
			ulps += 2 * worker.ulps // doubled to cover the float64 rounding in the bounds themselves
		}
	}
	results := make([][]ball.Ball, len(sums))
	for f := range results {
		results[f] = fixedBalls(sums[f].total(), s.scale, ulps, s.log2Tail())
	}
	return results, nil
}
