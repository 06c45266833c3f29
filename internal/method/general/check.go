package general

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/ball"
)

const (
	checkExponent  = 24   // the check's series stop where their terms fall to e^−24
	checkTolerance = 3e-5 // allowed for rounding; the tail of the Euler product comes on top
	checkPrimes    = 2000 // the Euler product stops here at the latest
	fewCheckPrimes = 60   // where it stops for a long list of characters
)

// checkEmbedding compares the exact answer, at z = exp(2πi/u), with a value from the functional
// equation in float64. Both are divided by 2^lvalue.Log2Scale, which leaves ±ε(χ)·L(χ̄, k).
func checkEmbedding(w *work, numerators []*big.Int) error {
	w.Explain("check: against the functional equation in floating point")
	r := newRough(w)
	epsilon, err := r.rootNumber(1)
	if err != nil {
		return err
	}
	series, tolerance, err := r.value(w.K, 1, checkPrimes)
	if err != nil {
		return err
	}
	want := epsilon * cmplx.Conj(series) * complex(float64(1-w.K&2), 0)
	den := lvalue.CharacterDenominator(w.Chi, w.K)
	scale := lvalue.Log2Scale(w.Chi.Conductor(), w.K) + math.Log2(ball.Leading(den, den.BitLen())) + float64(den.BitLen())
	whole, fraction := math.Modf(scale)
	var got complex128
	for i, n := range numerators {
		coefficient := ball.Leading(n, int(whole)) * math.Exp2(-fraction)
		got += complex(coefficient, 0) * rootOfUnity(i, w.Chi.Order())
	}
	if cmplx.Abs(got-want) <= tolerance {
		return nil
	}
	return fault.Check("character %s at k = %d: the result, scaled, is %.6g, but the functional equation gives %.6g",
		w.Chi.Label(), w.K, got, want)
}

// checkCost estimates checkEmbedding. It also counts the discrete logarithms behind χ(n).
func checkCost(j job.Job, q problem) job.Cost {
	order := float64(q.Chi.Order())
	cost := j.Serial(job.Cost{Seconds: checkSeconds + order*checkClassSeconds, Bytes: order * 36})
	if order > 2 || q.K == 1 {
		terms := float64(checkTerms(q, 1))
		cost = cost.Plus(job.Cost{Seconds: roughSumSeconds(q) + classesSeconds(j, q.Chi, terms), Bytes: classesBytes(q.Chi, 3*terms)})
	}
	return cost
}

func roughSumSeconds(q problem) float64 { return float64(checkTerms(q, 1)) * checkTermSeconds }
