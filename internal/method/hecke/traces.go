package hecke

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// checkCutoff ends the Euler product that checks the absolute value.
const checkCutoff = 500

// fromConjugates rebuilds L = L(χ, 1−k) from its residue in each lane. With u the order of χ and z = exp(2πi/u),
//
//	u·L = Σ_{0 ≤ i < u} Tr(z^−i·L)·z^i.
//
// A trace is a sum over the lanes of one prime, and is an integer once multiplied by the denominator of L.
func (t twist) fromConjugates(j job.Job, lanes []lane, conjugates []uint64) (cyclo.Element, error) {
	order, degree := t.chi.Order(), cyclo.Degree(t.chi.Order())
	primes, residues := make([]uint64, len(lanes)/degree), make([][]uint64, order)
	for i := range residues {
		residues[i] = make([]uint64, len(primes))
	}
	for at, l := range lanes {
		p := l.prime
		primes[at/degree] = p
		inverse := arith.PowMod(l.root, t.psi.Totient()-t.psi.Totient()/uint64(order), p) // 1/z
		term := arith.MulMod(conjugates[at], arith.BigMod(t.denominator, p), p)
		for _, trace := range residues {
			trace[at/degree] = (trace[at/degree] + term) % p
			term = arith.MulMod(term, inverse, p)
		}
	}
	basis, traces := crt.NewBasis(primes), make([]*big.Int, order)
	for i := range traces {
		trace, ok := basis.Nearest(residues[i], new(big.Int), t.radiusBits())
		if !ok {
			return cyclo.Element{}, fault.Check("the method hecke fails at its spare prime for %s at k = %d; please report this", t.chi.Label(), t.K)
		}
		traces[i] = trace
	}
	value, err := cyclo.New(j, order, traces, new(big.Int).Mul(t.denominator, big.NewInt(int64(order))))
	if err != nil {
		return cyclo.Element{}, err
	}
	if !t.hasTheRightSize(value) {
		return cyclo.Element{}, fault.Check("the method hecke disagrees with the Euler product for %s at k = %d; please report this", t.chi.Label(), t.K)
	}
	j.Explain("check: a spare prime, and the absolute value against the Euler product up to %d", checkCutoff)
	return value, nil
}

// hasTheRightSize tests |L(χ, 1−k)| = 2^lvalue.Log2Scale·|L(χ, k)| in floating point. That catches
// residues that agree with each other and are all wrong, as zeros would be. It needs no root number.
func (t twist) hasTheRightSize(value cyclo.Element) bool {
	k := float64(t.K)
	root := func(class int) complex128 { return cmplx.Rect(1, 2*math.Pi*float64(class)/float64(t.chi.Order())) }
	numerators, denominator := value.Fraction()
	scale := lvalue.Log2Scale(t.chi.Conductor(), t.K) + math.Log2(ball.Leading(denominator, denominator.BitLen())) + float64(denominator.BitLen())
	whole, fraction := math.Modf(scale)
	var ratio complex128
	for i, n := range numerators {
		ratio += complex(ball.Leading(n, int(whole))*math.Exp2(-fraction), 0) * root(i)
	}
	for _, p := range arith.AppendPrimes(nil, 2, checkCutoff) {
		if class := t.chi.Class(uint64(p)); class != dirichlet.NoClass {
			ratio *= 1 - root(class)*complex(math.Pow(float64(p), -k), 0)
		}
	}
	// The primes that are left out change the logarithm by at most Σ n^−k over n > checkCutoff.
	return math.Abs(math.Log(cmplx.Abs(ratio))) <= math.Pow(checkCutoff, 1-k)/(k-1)+1e-6
}
