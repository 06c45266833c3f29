package general

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

const (
	checkExponent  = 24   // the check's series stop where their terms fall to e^−24
	checkTolerance = 1e-5 // allowed for rounding; the tail of the Euler product comes on top
	checkPrimes    = 2000 // the Euler product stops here at the latest
)

// checkEmbedding compares the exact answer, at z = exp(2πi/u), with a value from the functional
// equation in float64. Both are divided by 2^lvalue.Log2Scale, which leaves ±ε(χ)·L(χ̄, k).
//
// The check has an Euler product and a theta function of its own, so that a fault in those of the
// methods shows. It shares with the methods only the values of χ, the denominator and the loop over threads.
func checkEmbedding(w *work, numerators []*big.Int) error {
	w.Explain("check: against the functional equation in floating point")
	want, tolerance, err := roughValue(w)
	if err != nil {
		return err
	}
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

func rootOfUnity(class, order int) complex128 {
	return cmplx.Rect(1, 2*math.Pi*float64(class)/float64(order))
}

// roughValue is (−1)^⌊k/2⌋·ε(χ)·L(χ̄, k): by a short Euler product, or for k = 1 by the series
// (π/√F) Σ χ(n) erfc(√x) + ε Σ χ̄(n) e^−x/n, with x = πn²/F.
func roughValue(w *work) (value complex128, tolerance float64, err error) {
	epsilon, err := roughRootNumber(w)
	if err != nil {
		return 0, 0, err
	}
	if w.K == 1 {
		root := math.Sqrt(float64(w.Chi.Conductor()))
		first, _, err := roughSum(w, 1, func(_, x float64) float64 { return math.Erfc(math.Sqrt(x)) * math.Pi / root })
		if err != nil {
			return 0, 0, err
		}
		second, _, err := roughSum(w, 1, func(n, x float64) float64 { return math.Exp(-x) / n })
		return first + epsilon*cmplx.Conj(second), checkTolerance, err
	}
	k := float64(w.K)
	cutoff := math.Ceil(min(checkPrimes, math.Pow(checkTolerance, 1/(1-k))))
	value = epsilon * complex(float64(1-w.K&2), 0)
	for _, p := range arith.AppendPrimes(nil, 2, uint64(cutoff)+1) {
		if class := w.Chi.Class(uint64(p)); class != dirichlet.NoClass {
			value /= 1 - rootOfUnity(-class, w.Chi.Order())*complex(math.Pow(float64(p), -k), 0)
		}
	}
	return value, checkTolerance + cmplx.Abs(value)*math.Pow(cutoff, 1-k)/(k-1), nil
}

// roughRootNumber is ε(χ) = θ(χ,1/t)/(t^(e+1/2)·θ(χ̄,t)), at the first t where θ is not small.
func roughRootNumber(w *work) (complex128, error) {
	if w.Chi.Order() <= 2 {
		return 1, nil
	}
	term := func(n, x float64) float64 {
		if w.Chi.Odd() {
			return n * math.Exp(-x)
		}
		return math.Exp(-x)
	}
	for t := 1.0; t <= 8; t++ {
		theta, norm, err := roughSum(w, t, term)
		if err != nil {
			return 0, err
		}
		if cmplx.Abs(theta) <= 2e-3*norm {
			continue
		}
		dual := theta
		if t > 1 {
			dual, _, err = roughSum(w, 1/t, term)
		}
		return dual / cmplx.Conj(theta) / complex(math.Pow(t, float64(w.K&1)+0.5), 0), err
	}
	return 0, fault.Check("character %s: its theta function is small at every point tried", w.Chi.Label())
}

func checkTerms(q problem, t float64) uint64 {
	return uint64(math.Sqrt(checkExponent*float64(q.Chi.Conductor())/(math.Pi*t))) + 2
}

// roughSum is Σ χ(n)·term(n, πtn²/F), with the Euclidean norm of its terms.
func roughSum(w *work, t float64, term func(n, x float64) float64) (sum complex128, norm float64, err error) {
	const batch = 1 << 15
	last, rate := checkTerms(w.problem, t), math.Pi*t/float64(w.Chi.Conductor())
	classes, err := w.classes(last)
	if err != nil {
		return 0, 0, err
	}
	sums, squares := make([][]float64, w.Threads), make([]float64, w.Threads)
	err = w.each(ceilDiv(last, batch), roughSumSeconds(w.problem), func(worker int, index uint64) {
		if sums[worker] == nil {
			sums[worker] = make([]float64, w.Chi.Order(), w.Chi.Order()+8)
		}
		square := 0.0
		for n := index*batch + 1; n <= min(last, (index+1)*batch); n++ {
			if class := classes.Class(n); class != dirichlet.NoClass {
				y := term(float64(n), rate*float64(n)*float64(n))
				sums[worker][class] += y
				square += y * y
			}
		}
		squares[worker] += square
	})
	for worker, byClass := range sums {
		norm += squares[worker]
		for class, y := range byClass {
			if y != 0 {
				sum += complex(y, 0) * rootOfUnity(class, w.Chi.Order())
			}
		}
	}
	return sum, math.Sqrt(norm), err
}
