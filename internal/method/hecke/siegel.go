package hecke

import (
	"context"
	"slices"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// A relation is L(χ_D, 1−k) = Σ_m weights[m]·S(m²·|D′|) in one ring.
type relation struct {
	ring       *residue.Ring
	brackets   *forms.Brackets
	weights    []residue.Vec
	eisenstein residue.Vec // L(ψ, 1−k)
	total      residue.Vec // of the terms so far
}

// newRelation has weights[m] = −4/(κ·L(ψ, 1−k)·c_0) · Σ_d χ(d)·d^(k−1)·c_−dm. It is nil if a prime
// of the ring divides a denominator.
func newRelation(ctx context.Context, q query, ring *residue.Ring) (*relation, error) {
	r := q.terms()
	c, err := siegelCoefficients(ctx, ring, q.K, r)
	if err != nil {
		return nil, err
	}
	powers := progressionPowers(ring, 0, 1, r+1, uint64(q.K-1))
	eisenstein, ok := eisensteinValue(ring, q.K)
	divisor := ring.Times(eisenstein, c[0])
	if q.K.Odd() {
		kappa := ring.Minus(ring.One(), ring.Times(powers[2], ring.Int(int64(q.D.Chi(2)))))
		divisor = ring.Times(divisor, kappa)
	}
	scale, invertible := ring.Invert(divisor)
	brackets, usable := forms.NewBrackets(ring, q.shape())
	if !ok || !invertible || !usable {
		return nil, nil
	}
	weights := foldDivisors(ring, c, ring.Times(scale, ring.Int(-4)), func(d int) residue.Vec {
		if q.K.Odd() && d&1 == 0 { // (4D′/d) is χ_D(d) for odd d, and 0 for even d
			return residue.Vec{}
		}
		return ring.Times(powers[d], ring.Int(int64(q.D.Chi(uint64(d)))))
	})
	return &relation{ring: ring, brackets: brackets, weights: weights, eisenstein: eisenstein}, nil
}

// foldDivisors turns a relation into weights: if a(n) = Σ_{d|n} f(d)·S_{n/d}, then
// scale·Σ_{n ≥ 1} c[n]·a(n) = Σ_m weights[m]·S_m.
func foldDivisors(ring *residue.Ring, c []residue.Vec, scale residue.Vec, f func(d int) residue.Vec) []residue.Vec {
	weights := residue.MakeVecs(len(c))
	for d := 1; d < len(c); d++ {
		term := f(d)
		for m := 1; d*m < len(c); m++ {
			weights[m] = ring.Plus(weights[m], ring.Times(term, c[d*m]))
		}
	}
	ring.Scale(weights, weights, scale)
	return weights
}

// siegelCoefficients lists c_0, c_−1, …, c_−r of a series of weight 2 − 2k with a pole of order r:
//
//	k even   E_{12r−2k+2}/Δ^r,   Δ = q·Π (1−q^n)^24
//	k odd    F_4/Δ_4^r,          Δ_4 = q·Π (1−q^2n)^16/(1−q^n)^8,   F_4 = (16·E_4(2τ) − E_4(τ))/15
func siegelCoefficients(ctx context.Context, ring *residue.Ring, k arith.Weight, r int) ([]residue.Vec, error) {
	// The denominator's inverse is q^−r·Σ p_n·q^n, with n·p_n = Σ_{i ≥ 1} slope_i·p_{n−i}.
	var numerator, slope []residue.Vec
	if k.Odd() {
		numerator, slope = divisorSeries(ring, 3, -16, 256, r), divisorSeries(ring, 1, -8*int64(r), 32*int64(r), r)
	} else {
		weight := 12*r - 2*int(k) + 2
		first := [...]int64{6: -504, 10: -264, 14: -24}[weight]
		numerator, slope = divisorSeries(ring, uint64(weight-1), first, 0, r), divisorSeries(ring, 1, 24*int64(r), 0, r)
	}
	slices.Reverse(numerator)
	slices.Reverse(slope)
	inverses := progressionPowers(ring, 1, 1, r, 1)
	ring.InvertAll(inverses) // r is below every prime
	p, c := residue.MakeVecs(r+1), residue.MakeVecs(r+1)
	p[0], c[r] = ring.One(), ring.One()
	for n := 1; n <= r; n++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p[n] = ring.Times(ring.Dot(p[:n], slope[r-n:]), inverses[n-1])
		c[r-n] = ring.Dot(p[:n+1], numerator[r-n:])
	}
	return c, nil
}

// divisorSeries is 1 + Σ (a·σ_e(n) + b·σ_e(n/2))·q^n, up to q^last.
func divisorSeries(ring *residue.Ring, e uint64, a, b int64, last int) []residue.Vec {
	powers, series := progressionPowers(ring, 0, 1, last+1, e), residue.MakeVecs(last+1)
	series[0] = ring.One()
	factors := [2]residue.Vec{ring.Int(a + b), ring.Int(a)} // by the parity of n/d
	for d := 1; d <= last; d++ {
		for n := d; n <= last; n += d {
			series[n] = ring.Plus(series[n], ring.Times(powers[d], factors[n/d&1]))
		}
	}
	return series
}

// eisensteinValue is L(ψ, 1−k). By Euler's transformation, a polynomial f of degree below k has
//
//	Σ_{n ≥ 0} (−1)^n·f(n) = 2^−k · Σ_{j ≤ k} C(k, j) · Σ_{n < j} (−1)^n·f(n),
//
// which is L(χ_−4, 1−k) for f = (2n+1)^(k−1), and (1 − 2^k)·ζ(1−k) for f = (n+1)^(k−1).
func eisensteinValue(ring *residue.Ring, weight arith.Weight) (value residue.Vec, ok bool) {
	k := int(weight)
	f := progressionPowers(ring, 1, uint64(1+k&1), k, uint64(k-1))
	integers := progressionPowers(ring, 1, 1, k, 1)
	// After step j, value/divisor is the sum so far, divisor is j! and falling is k!/(k−j)!.
	var partial residue.Vec
	falling, divisor, twos := ring.One(), ring.One(), ring.One()
	for j := 1; j <= k; j++ {
		if j&1 == 1 {
			partial = ring.Plus(partial, f[j-1])
		} else {
			partial = ring.Minus(partial, f[j-1])
		}
		falling, divisor, twos = ring.Times(falling, integers[k-j]), ring.Times(divisor, integers[j-1]), ring.Plus(twos, twos)
		value = ring.Plus(ring.Times(value, integers[j-1]), ring.Times(falling, partial))
	}
	divisor = ring.Times(divisor, twos)
	if !weight.Odd() {
		divisor = ring.Times(divisor, ring.Minus(ring.One(), twos))
	}
	inverse, ok := ring.Invert(divisor)
	return ring.Times(value, inverse), ok
}

// progressionPowers lists (start + step·i)^e for 0 ≤ i < count.
func progressionPowers(ring *residue.Ring, start, step uint64, count int, e uint64) []residue.Vec {
	words, bases, powers := make([]uint64, count), residue.MakeVecs(count), residue.MakeVecs(count)
	for i := range words {
		words[i] = start + step*uint64(i)
	}
	ring.Load(bases, words)
	ring.Pow(powers, bases, e)
	return powers
}
