package general

import (
	"math"
	"math/cmplx"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// rough gives ε(χ^j) and L(χ^j, k) in float64, for the checks. It has an Euler product and a theta function
// of its own, so that a fault in those of the methods shows. It shares with the methods only the values
// of χ and the loop over threads. What serves every j is found at first use, and kept.
type rough struct {
	*work
	thetas  map[float64]roughSum // by t
	atOne   []roughSum           // the two sums of L(χ, 1)
	primes  []uint32
	classes []int // of the primes

	k      arith.Weight
	powers []float64 // p^−k, for the first primes
}

func newRough(w *work) *rough { return &rough{work: w, thetas: map[float64]roughSum{}} }

func rootOfUnity(class, order int) complex128 {
	return cmplx.Rect(1, 2*math.Pi*float64(class%order)/float64(order))
}

// value is L(χ^j, k): by an Euler product that stops at the cutoff at the latest, or for k = 1 by valueAtOne.
func (r *rough) value(k arith.Weight, j int, cutoff float64) (value complex128, tolerance float64, err error) {
	if k == 1 {
		value, err = r.valueAtOne(j)
		return value, checkTolerance, err
	}
	s := float64(k)
	cutoff = math.Ceil(min(cutoff, math.Pow(checkTolerance, 1/(1-s))))
	if r.primes == nil {
		r.primes = arith.AppendPrimes(nil, 2, checkPrimes+1)
	}
	if k != r.k {
		r.k, r.powers = k, r.powers[:0]
	}
	product := complex(1, 0)
	for i, p := range r.primes {
		if float64(p) > cutoff {
			break
		}
		if i == len(r.classes) {
			r.classes = append(r.classes, r.Chi.Class(uint64(p)))
		}
		if i == len(r.powers) {
			r.powers = append(r.powers, math.Pow(float64(p), -s))
		}
		if r.classes[i] != dirichlet.NoClass {
			product *= 1 - rootOfUnity(r.classes[i]*j, r.Chi.Order())*complex(r.powers[i], 0)
		}
	}
	return 1 / product, checkTolerance + math.Pow(cutoff, 1-s)/(s-1)/cmplx.Abs(product), nil
}

// valueAtOne is L(χ^j, 1). With x = πn²/F,
//
//	L(χ, 1) = Σ χ(n)·e^−x/n + ε·Σ χ̄(n)·π·erfc(√x)/√F    for an odd χ,
//	L(χ, 1) = Σ χ(n)·erfc(√x)/n + ε·Σ χ̄(n)·E_1(x)/√F    for an even χ.
func (r *rough) valueAtOne(j int) (complex128, error) {
	root := math.Sqrt(float64(r.Chi.Conductor()))
	terms := []roughTerm{
		func(n, x float64) float64 { return math.Erfc(math.Sqrt(x)) / n },
		func(_, x float64) float64 { return roughE1(x) / root },
	}
	if r.Chi.Odd() {
		terms[0] = func(n, x float64) float64 { return math.Exp(-x) / n }
		terms[1] = func(_, x float64) float64 { return math.Erfc(math.Sqrt(x)) * math.Pi / root }
	}
	for len(r.atOne) < len(terms) {
		sum, err := r.sum(1, terms[len(r.atOne)])
		if err != nil {
			return 0, err
		}
		r.atOne = append(r.atOne, sum)
	}
	epsilon, err := r.rootNumber(j)
	return r.atOne[0].twisted(j) + epsilon*cmplx.Conj(r.atOne[1].twisted(j)), err
}

// roughE1 is the exponential integral to about 10^−9: by its series, or by its continued fraction.
func roughE1(x float64) float64 {
	const eulerGamma, seriesEnd, depth = 0.5772156649015329, 3, 12
	if x > seriesEnd {
		fraction := 0.0
		for i := float64(depth); i > 0; i-- {
			fraction = i * i / (x + 2*i + 1 - fraction)
		}
		return math.Exp(-x) / (x + 1 - fraction)
	}
	sum := -eulerGamma - math.Log(x)
	for i, term := 1.0, x; math.Abs(term) > 1e-12; i, term = i+1, -term*x/(i+1) {
		sum += term / i
	}
	return sum
}

// rootNumber is ε(χ^j), from ε(χ) = θ(χ,1/t)/(t^(e+1/2)·θ(χ̄,t)) at the first t where θ is not small.
func (r *rough) rootNumber(j int) (complex128, error) {
	if r.Chi.Order() <= 2 {
		return 1, nil
	}
	for t := 1.0; t <= 8; t++ {
		theta, err := r.theta(t)
		if err != nil {
			return 0, err
		}
		value := theta.twisted(j)
		if cmplx.Abs(value) <= 2e-3*theta.norm {
			continue
		}
		dual, err := r.theta(1 / t)
		return dual.twisted(j) / cmplx.Conj(value) / complex(math.Pow(t, float64(parity(r.Chi))+0.5), 0), err
	}
	return 0, fault.Check("character %s: its theta function is small at every point tried", r.Chi.Label())
}

func (r *rough) theta(t float64) (sum roughSum, err error) {
	if known, ok := r.thetas[t]; ok {
		return known, nil
	}
	term := func(_, x float64) float64 { return math.Exp(-x) }
	if r.Chi.Odd() {
		term = func(n, x float64) float64 { return n * math.Exp(-x) }
	}
	r.thetas[t], err = r.sum(t, term)
	return r.thetas[t], err
}
