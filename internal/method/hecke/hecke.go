// Package hecke finds L(χ_D, 1−k) from the constant term of a Hecke–Eisenstein series.
//
// Let ψ = 1, N = 4 and D′ = D for even k. For odd k let ψ = χ_−4, N = 1, and D′ = D/4 if 4 | D and
// D otherwise. With S(m) = Σ_s σ_{k−1,ψ}((m − s²)/N), the series with coefficients
//
//	a(0) = κ·L(ψ, 1−k)·L(χ_D, 1−k)/4,    a(n) = Σ_{d|n} χ(d)·d^(k−1)·S((n/d)²·|D′|)
//
// is a modular form of weight 2k. For even k, κ = 1, χ = χ_D and the level is 1. For odd k,
// κ = 1 − 2^(k−1)·χ_D(2), χ = (4D′/·) and the level is 2. Siegel's relation Σ c_−n·a(n) = 0 over
// 0 ≤ n ≤ r then gives a(0).
package hecke

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// roundRings share one pass of the sieve. Their weights are in memory together.
const roundRings = 32

// Job is a fundamental D that fits K.
type Job struct {
	D        arith.Discriminant
	K        arith.Weight
	Kernel   job.Kernel
	Threads  int
	Progress func(float64) // may be nil; called by any worker
}

// terms is r, the number of sums S.
func (q Job) terms() int {
	if q.K.Odd() {
		return int(q.K+1) / 2
	}
	return int(q.K)/6 + 1
}

// base is |D′|.
func (q Job) base() uint64 {
	if q.K.Odd() && q.D%4 == 0 {
		return q.D.Abs() / 4
	}
	return q.D.Abs()
}

func (q Job) shape() forms.Shape {
	if q.K.Odd() {
		return forms.Shape{K: q.K, N: 1, Function: forms.Sigma1, Columns: 1}
	}
	return forms.Shape{K: q.K, N: 4, Function: forms.Sigma, Columns: 1}
}

func (q Job) applies() error {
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

// primes is the number of primes that hold a signed value with a denominator of the given size,
// and a spare one.
func (q Job) primes(denominatorBits int) int {
	return residue.PrimesFor(int(max(lvalue.Log2Bound(q.D, q.K), 0))+denominatorBits+2) + 1
}

// Seconds estimates the time of Value on one thread, or says why the method does not apply.
func Seconds(q Job) (float64, error) {
	if err := q.applies(); err != nil {
		return 0, err
	}
	r, k := float64(q.terms()), float64(q.K)
	rings := math.Ceil(float64(q.primes(0)) / residue.Lanes)
	terms := r * (r + 1) / 2 * math.Sqrt(float64(q.base())/float64(q.shape().N))
	product := [...]float64{job.IFMA: 1e-9, job.AVX2: 2e-9, job.Portable: 8e-9}[q.Kernel.Resolve()]
	products := terms*(4+1.5*math.Log2(k)) + 400*r + r*r + 40*k
	return 20e-6 + math.Ceil(rings/roundRings)*(terms*60e-9+r*5e-6) + rings*products*product, nil
}

// Value is the exact L(χ_D, 1−k), checked by a spare prime.
func Value(ctx context.Context, q Job) (*big.Rat, error) {
	if err := q.applies(); err != nil {
		return nil, err
	}
	denominator := lvalue.Denominator(q.D, q.K)
	count, integers := q.primes(denominator.BitLen()), residue.NewIntegers([]*big.Int{denominator})
	if count > residue.MaxPrimes/2 {
		return nil, fault.Input("the value is too long for the hecke method, even with Options.Force: try a smaller k")
	}
	var primes, residues []uint64
	for next := 0; len(primes) < count; {
		moduli := residue.Primes(next, min(count-len(primes), roundRings*residue.Lanes))
		next += len(moduli)
		rings, err := q.prepare(ctx, moduli)
		if err != nil {
			return nil, err
		}
		err = q.sum(ctx, rings, func(fraction float64) {
			if q.Progress != nil {
				q.Progress((float64(len(primes)) + fraction*float64(len(moduli))) / float64(count))
			}
		})
		if err != nil {
			return nil, err
		}
		for _, r := range rings {
			var scale [1]residue.Vec
			r.ring.Reduce(scale[:], integers)
			lanes := r.ring.Get(r.ring.Times(r.total, scale[0]))
			primes, residues = append(primes, r.ring.Moduli()...), append(residues, lanes[:len(r.ring.Moduli())]...)
		}
	}
	numerator, err := combine(primes, residues)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

// combine rebuilds an integer from all residues but the first, which must then agree.
func combine(primes, residues []uint64) (*big.Int, error) {
	x := crt.NewBasis(primes[1:]).CombineSigned(residues[1:])
	if new(big.Int).Mod(x, new(big.Int).SetUint64(primes[0])).Uint64() != residues[0] {
		return nil, fault.Check("the value from the hecke method is wrong modulo a spare prime")
	}
	return x, nil
}

// prepare sets up the rings of the moduli, but for any in which a denominator vanishes.
func (q Job) prepare(ctx context.Context, moduli []uint64) ([]*relation, error) {
	groups := slices.Collect(slices.Chunk(moduli, residue.Lanes))
	rings := make([]*relation, len(groups))
	err := job.For(ctx, q.Threads, len(groups), func(_, i int) (err error) {
		rings[i], err = newRelation(ctx, q, residue.NewRing(q.Kernel, groups[i]))
		return err
	})
	return slices.DeleteFunc(rings, func(r *relation) bool { return r == nil }), err
}

// sum adds weight_m·S(m²·|D′|) to each ring's total, for 1 ≤ m ≤ r.
func (q Job) sum(ctx context.Context, rings []*relation, progress func(float64)) error {
	if len(rings) == 0 {
		return nil
	}
	brackets := make([]*forms.Brackets, len(rings))
	for i, r := range rings {
		brackets[i] = r.brackets
	}
	terms := q.terms()
	for m := 1; m <= terms; m++ {
		rows, err := forms.Sums(job.New(ctx).WithThreads(q.Threads).WithProgress(func(fraction float64) {
			progress(float64(m) * (float64(m-1) + 2*fraction) / float64(terms*(terms+1))) // S costs ∝ m
		}), brackets, uint64(m*m)*q.base())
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
