package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// sweep sums smooth functions of n ≥ 1 by class: either y_a and y_b of the approximate functional
// equation, or the term g(n) = n^e·exp(−cn²) of the theta function.
//
// The range is cut into spans, which threads take in turn, and a span into blocks of 2^shift
// numbers. On a block each function is a Taylor polynomial in the offset i of n. So it is enough
// to sum the powers of i over each class (see moments), at one long addition for each n. Those sums
// are multiplied by the Taylor coefficients only once for each block and class.
type sweep struct {
	problem
	gammas                 []gamma // none for theta
	numerator, denominator uint64  // c = π·numerator/(denominator·F)
	c                      float64
	last                   uint64 // the last n that is summed; log2Tail bounds the rest
	scale                  int    // bits after the point

	rate, gaussian, lead ball.Ball // c, e^−c and Γ(a)·c^−a, set by run
}

// span is the numbers first ≤ n < end. gammaAt gives y_σ(first), and each block gives the next its start.
type span struct {
	first, end uint64
	shift      int
}

// newSweep plans sums that are good to about 2^−accuracy.
func newSweep(q problem, accuracy int, numerator, denominator uint64, gammas []gamma) *sweep {
	s := &sweep{problem: q, gammas: gammas, numerator: numerator, denominator: denominator}
	s.c = math.Pi * float64(numerator) / (float64(denominator) * float64(q.Chi.Conductor()))
	exponent := max(1, float64(accuracy)*math.Ln2-math.Log(2*s.c))
	if gammas != nil {
		exponent = max(exponent, float64(q.K+1)/2)
	}
	s.last = uint64(math.Sqrt(exponent/s.c)) + 2
	s.scale = accuracy + 2*bitLength(s.last) + 2*maxGrowth
	if gammas != nil {
		s.scale += 3 * min(int(q.K), spanGrowth) / 2
	}
	return s
}

// log2Tail bounds the terms beyond the last. Once cn² ≥ max(1, b), each y_σ is at most g(n), and
// Σ_{n>N} g(n) ≤ ∫_N^∞ t·exp(−ct²) dt = exp(−cN²)/(2c).
func (s *sweep) log2Tail() float64 {
	last := float64(s.last)
	return -s.c*last*last*math.Log2E - math.Log2(2*s.c) + 0.01
}

// powerGuard is the bits lost in raising e^−c to the power n², with a margin.
func (s *sweep) powerGuard() int { return 2*bitLength(s.last) + 32 }

// gaussianPower is exp(−c·m·n).
func (s *sweep) gaussianPower(w *work, prec ball.Prec, m, n uint64) ball.Ball {
	return prec.Pow(w, prec.Pow(w, s.gaussian, m), n)
}

func (s *sweep) functions() int { return max(1, len(s.gammas)) }

// run is the sums, by function and then by class.
func (s *sweep) run(w *work) ([][]ball.Ball, error) {
	classes, err := w.classes(s.last)
	if err != nil {
		return nil, err
	}
	excess := 0.0
	for _, y := range s.gammas {
		excess = max(excess, y.excess(s.problem, 1), y.excess(s.problem, float64(s.last)))
	}
	prec := ball.Prec(s.scale + int(excess) + s.powerGuard() + rateGuard)
	s.rate = prec.QuoInt(prec.Mul(prec.Pi(w), ball.Int(int64(s.numerator))), s.denominator*s.Chi.Conductor())
	s.gaussian = prec.Exp(w, s.rate.Neg())
	if s.gammas != nil {
		s.lead = gammaFactor(w, prec)
	}
	if err := w.Err(); err != nil {
		return nil, err
	}
	var spans []span
	for first := uint64(1); first <= s.last; first = spans[len(spans)-1].end {
		next, _ := s.spanFrom(first)
		spans = append(spans, next)
	}
	sums := make([]*classSums, s.functions())
	for f := range sums {
		sums[f] = newClassSums(w)
	}
	sweepers := make([]*sweeper, w.Threads)
	err = w.each(uint64(len(spans)), s.cost(w.Job).Seconds, func(worker int, i uint64) {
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
		for _, sum := range fixedBalls(sums[f].total(), s.scale, ulps) {
			results[f] = append(results[f], sum.Widen(s.log2Tail()))
		}
	}
	return results, nil
}

// sweeper is one thread's share of a sweep.
type sweeper struct {
	*sweep
	work    *work
	classes *dirichlet.Classes
	sums    [][]big.Int // by function and class
	ulps    float64     // bounds the error in each sum, in units of the last place
	taylor  *taylor
	moments *moments
}

func newSweeper(s *sweep, w *work, classes *dirichlet.Classes, sums []*classSums, worker int) *sweeper {
	result := &sweeper{sweep: s, work: w, classes: classes, taylor: newTaylor(s), moments: newMoments(s.Chi.Order())}
	for _, byClass := range sums {
		result.sums = append(result.sums, byClass.of(worker))
	}
	return result
}

func (s *sweeper) addSpan(sp span) {
	width, t := uint64(1)<<sp.shift, s.taylor
	if sp.end == sp.first+1 && s.classes.Class(sp.first) == dirichlet.NoClass {
		return
	}
	t.setWidth(sp.shift)
	for f, y := range s.gammas {
		t.series[f].at(0).set(s.gammaAt(s.work, y, sp.first), s.scale)
	}
	// From block to block, value = exp(−cn²) is multiplied by ratio, and ratio by step.
	prec := s.gaussianPrec(sp.first)
	value := s.gaussianPower(s.work, prec, sp.first, sp.first)
	ratio, step := s.gaussianPower(s.work, prec, width, 2*sp.first+width), s.gaussianPower(s.work, prec, width, 2*width)
	for n := sp.first; n < sp.end; n += width {
		count := min(width, sp.end-n)
		alone := count == 1 && (s.gammas == nil || n+1 == sp.end) // no other value is wanted from this block
		t.expand(s.work, n, value, alone)
		if s.work.Err() != nil {
			return
		}
		s.moments.gather(s.classes, n, count, sp.shift, t.degree)
		for f, byClass := range s.sums {
			s.moments.addProducts(byClass, t.series[f].terms[:t.degree+1])
			s.ulps += float64(count)*t.series[f].ulps + 2
		}
		t.advance()
		prec = s.gaussianPrec(n)
		value, ratio = prec.Mul(value, ratio), prec.Mul(ratio, step)
	}
}

// gaussianBits is the length of exp(−cn²) in fixed point.
func (s *sweep) gaussianBits(n float64) float64 { return max(0, float64(s.scale)-s.c*n*n*math.Log2E) }

func (s *sweep) gaussianPrec(n uint64) ball.Prec {
	return ball.Prec(int(s.gaussianBits(float64(n))) + s.powerGuard())
}
