package abelian

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/residue"
)

// checkByResultant tests that multiple = d·N(x) modulo eight primes of 50 bits. The norm of A(z) is
// the resultant of Φ_u and A, which Euclid's algorithm gives in φ(u)² steps. This is apart from
// normPlan on purpose: it uses no tower, no root of unity, no transform and no bound.
func checkByResultant(j job.Job, x cyclo.Element, d, multiple *big.Int) error {
	if x.Order() <= 2 {
		return nil
	}
	j.Explain("double check: the norm again as a resultant, modulo %d other primes", residue.Lanes)
	numerators, denominator := x.Fraction()
	degree := len(numerators)
	monomial := cyclo.Zeros(degree + 1)
	monomial[degree].SetInt64(-1)
	lower, err := cyclo.Reduce(j, x.Order(), monomial) // Φ_u = x^φ(u) + lower
	if err != nil {
		return err
	}
	integers := residue.NewIntegers(slices.Concat(lower, []*big.Int{big.NewInt(1)}, numerators, []*big.Int{denominator, d, multiple}))
	vectors := residue.MakeVecs(integers.Len())
	for attempt := range 4 { // one is unlucky with a probability of about φ(u)/2^47
		ring := residue.NewRing(j.Kernel, residue.Primes(attempt*residue.Lanes, residue.Lanes))
		ring.Reduce(vectors, integers)
		norm, lucky, err := resultant(j, ring, vectors[:degree+1], vectors[degree+1:][:degree])
		if err != nil {
			return err
		}
		if !lucky {
			continue
		}
		rest := vectors[2*degree+1:]
		if ring.Get(ring.Times(rest[1], norm)) != ring.Get(ring.Times(rest[2], power(ring, rest[0], degree))) {
			break
		}
		return nil
	}
	return fault.Check("a norm from the field of order %d differs from the resultant; please report this", x.Order())
}

// resultant is Res(f, g) for a monic f longer than g, and consumes both. It is unlucky if a leading
// coefficient is 0 modulo only some of the primes. If r is the remainder of f by g, then
//
//	Res(f, g) = (−1)^(deg f·deg g) · lead(g)^(deg f − deg r) · Res(g, r).
func resultant(j job.Job, ring *residue.Ring, f, g []residue.Vec) (result residue.Vec, lucky bool, err error) {
	trim := func(f []residue.Vec) []residue.Vec {
		for len(f) > 0 && ring.IsZero(f[len(f)-1]) {
			f = f[:len(f)-1]
		}
		return f
	}
	result, first := ring.One(), float64(len(f))
	for g = trim(g); len(g) > 1; {
		n, m := len(f)-1, len(g)-1
		inverse, ok := ring.Invert(ring.Minus(residue.Vec{}, g[m]))
		if !ok {
			return result, false, nil
		}
		for top := n; top >= m; top-- {
			if err := j.Err(); err != nil {
				return result, false, err
			}
			ring.AddScaled(f[top-m:top], g, ring.Times(f[top], inverse))
		}
		f, g = g, trim(f[:m])
		result = ring.Times(result, power(ring, f[m], n+1-len(g)))
		if n*m%2 == 1 {
			result = ring.Minus(residue.Vec{}, result)
		}
		j.Reach(1 - float64(m*m)/(first*first))
	}
	if len(g) == 0 {
		return residue.Vec{}, true, nil
	}
	return ring.Times(result, power(ring, g[0], len(f)-1)), true, nil
}

func power(ring *residue.Ring, base residue.Vec, exponent int) residue.Vec {
	var result [1]residue.Vec
	ring.Pow(result[:], []residue.Vec{base}, uint64(exponent))
	return result[0]
}
