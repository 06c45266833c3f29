// Package hecke finds L(χ_D, 1−k) from the constant term of a Hecke–Eisenstein series
// (Section 5 of the paper). It takes about k²·√|D| divisor sums modulo each prime, so it is slower than
// the brackets, and serves as an independent check of them.
//
// Let ψ = 1, N = 4 and D′ = D for even k. For odd k let ψ = χ_−4, N = 1, and D′ = D/4 if 4 | D and
// D otherwise. With S(m) = Σ_s σ_{k−1,ψ}((m − s²)/N), the series with coefficients
//
//	a(0) = κ·L(ψ, 1−k)·L(χ_D, 1−k)/4,    a(n) = Σ_{d|n} χ(d)·d^(k−1)·S((n/d)²·|D′|)
//
// is a modular form of weight 2k. For even k, κ = 1, χ = χ_D and the level is 1. For odd k,
// κ = 1 − 2^(k−1)·χ_D(2), χ = (4D′/·) and the level is 2. Siegel's relation Σ c_−n·a(n) = 0 over
// 0 ≤ n ≤ r then gives a(0). That is hecke.go and siegel.go.
//
// The other files serve a character that is not real, and is ψ·χ_D for a small ψ. Its form has a level and a
// character, so the relation comes from linear algebra:
//
//	twist.go        chooses ψ and D
//	character.go    the formula, modulo primes, for each conjugate of the value
//	space.go        the relation, from the forms of eisenstein.go
//	divisors.go     the divisor sums
//	traces.go       the value from its residues, and its checks
package hecke

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// roundRings share one pass of the sieve. Their weights are in memory together.
const roundRings = 32

// A query is a fundamental D that fits K.
type query struct {
	D arith.Discriminant
	K arith.Weight
}

// terms is r, the number of sums S.
func (q query) terms() int {
	if q.K.Odd() {
		return int(q.K+1) / 2
	}
	return int(q.K)/6 + 1
}

// base is |D′|.
func (q query) base() uint64 {
	if q.K.Odd() && q.D%4 == 0 {
		return q.D.Abs() / 4
	}
	return q.D.Abs()
}

func (q query) shape() forms.Shape {
	if q.K.Odd() {
		return forms.Shape{K: q.K, N: 1, Function: forms.Sigma1, Columns: 1}
	}
	return forms.Shape{K: q.K, N: 4, Function: forms.Sigma, Columns: 1}
}

func (q query) applies() error {
	r := uint64(q.terms())
	switch {
	case q.K < 2:
		return fault.Input("the hecke method needs k ≥ 2")
	case !q.D.Fits(q.K):
		return fault.Input("the hecke method needs D > 0 with k even, or D < 0 with k odd")
	case q.D == 1 && q.K == 2:
		return fault.Input("the hecke method does not hold for D = 1 with k = 2")
	case q.base() > sieve.MaxValue*q.shape().N/(r*r):
		return fault.Input("the hecke method would factor numbers near %.1e at this D and k, and its sieve ends at 2^60",
			float64(q.base())*float64(r*r/q.shape().N))
	}
	return nil
}

// radiusBits is an R with |den·L| ≤ 2^R, where den is lvalue.Denominator.
func (q query) radiusBits() int {
	return int(max(lvalue.Log2Bound(q.D, q.K), 0)) + 1 + lvalue.Denominator(q.D, q.K).BitLen()
}

// Plan is Siegel's formula for even k, and its twin on Γ0(2) for odd k.
func Plan(j job.Job, d arith.Discriminant, k arith.Weight) (method.Plan[*big.Rat], error) {
	q := query{d, k}
	if err := q.applies(); err != nil {
		return method.Plan[*big.Rat]{}, err
	}
	return method.Plan[*big.Rat]{Cost: q.cost(j), Siegel: k == 2 || k == 4, Run: q.value}, nil
}

// value is the exact L(χ_D, 1−k), checked by a spare prime.
func (q query) value(j job.Job) (*big.Rat, error) {
	j.Explain("Siegel's relation: %d sums; %s", q.terms(), j.Means())
	if q.K.Odd() {
		j.Explain("status: proved here, from a known theorem (docs/status.md)")
	} else {
		j.Explain("status: proved (docs/status.md)")
	}
	return q.fromRelations(j, q.prepare)
}

// fromRelations sums the relations that prepare gives for each list of primes, and combines their residues.
func (q query) fromRelations(j job.Job, prepare func(job.Job, []uint64) ([]*relation, error)) (*big.Rat, error) {
	denominator, radius := lvalue.Denominator(q.D, q.K), q.radiusBits()
	integers := residue.NewIntegers([]*big.Int{denominator})
	residues, err := crt.Gather(j, 1, crt.PrimesFor(radius), roundRings*residue.Lanes, func(j job.Job, primes []uint64, to *crt.Residues) error {
		rings, err := prepare(j, primes)
		if err != nil {
			return err
		}
		if err := q.sum(j, rings); err != nil {
			return err
		}
		for _, r := range rings {
			var scale [1]residue.Vec
			r.ring.Reduce(scale[:], integers)
			lanes := r.ring.Get(r.ring.Times(r.total, scale[0]))
			for lane, p := range r.ring.Moduli() {
				to.Add(p, lanes[lane])
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	numerator, ok := residues.Nearest(0, new(big.Int), radius)
	if !ok {
		return nil, fault.Check("the method hecke fails at its spare prime at D = %d, k = %d; please report this", q.D, q.K)
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

// prepare sets up the rings of the moduli, but for any in which a denominator vanishes.
func (q query) prepare(j job.Job, moduli []uint64) ([]*relation, error) {
	groups := slices.Collect(slices.Chunk(moduli, residue.Lanes))
	rings := make([]*relation, len(groups))
	err := j.For(len(groups), func(_, i int) (err error) {
		rings[i], err = newRelation(j.Context, q, residue.NewRing(j.Kernel, groups[i]))
		return err
	})
	return slices.DeleteFunc(rings, func(r *relation) bool { return r == nil }), err
}

// sum adds weight_m·S(m²·|D′|) to each ring's total, for 1 ≤ m ≤ r.
func (q query) sum(j job.Job, rings []*relation) error {
	if len(rings) == 0 {
		return nil
	}
	brackets := make([]*forms.Brackets, len(rings))
	for i, r := range rings {
		brackets[i] = r.brackets
	}
	terms := q.terms()
	for m := 1; m <= terms; m++ {
		rows, err := forms.Sums(j.Part(float64(2*m)/float64(terms*(terms+1))), brackets, uint64(m*m)*q.base()) // its cost grows like m
		if err != nil {
			return err
		}
		for i, r := range rings {
			sum := rows[i][0]
			if q.base() == 1 { // s = ±m each give σ_{k−1,ψ}(0) = L(ψ, 1−k)/2
				sum = r.ring.Plus(sum, r.eisenstein)
			}
			r.total = r.ring.Plus(r.total, r.ring.Times(sum, r.weights[m]))
		}
	}
	return nil
}
