package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// sweeper is one thread's share of a sweep.
type sweeper struct {
	*sweep
	work    *work
	window  *window
	sums    [][]big.Int // by function and class
	ulps    float64     // bounds the error in each sum, in units of the last place
	taylor  *taylor
	moments *moments
}

func newSweeper(s *sweep, w *work, classes *dirichlet.Classes, sums []*classSums, worker int) *sweeper {
	result := &sweeper{sweep: s, work: w, window: newWindow(s.Chi, classes), taylor: newTaylor(s), moments: newMoments(s.Chi)}
	for _, byClass := range sums {
		result.sums = append(result.sums, byClass.of(worker))
	}
	return result
}

func (s *sweeper) addSpan(sp span) {
	width, t := uint64(1)<<sp.shift, s.taylor
	if sp.end == sp.first+1 && s.window.classes.Class(sp.first) == dirichlet.NoClass {
		return
	}
	t.setWidth(sp.shift)
	for f, y := range s.gammasAt(s.work, sp.first) {
		t.series[f].at(0).set(y, s.scale)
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
		s.moments.gather(s.window.at(n, count, sp.end), sp.shift, t.degree)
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
