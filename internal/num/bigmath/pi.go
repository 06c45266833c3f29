package bigmath

import (
	"context"
	"math/big"
	"math/bits"
	"sync/atomic"
)

// A knownPi is within 1 of π·2^bits.
type knownPi struct {
	value *big.Int
	bits  int
}

var longestPi atomic.Pointer[knownPi]

// Pi is within 2 of π·2^bits. The caller owns the result.
func Pi(bits int) *big.Int {
	pi, _ := Fastest.Pi(context.Background(), bits) // only cancellation fails
	return pi
}

// Pi is within 2 of π·2^bits. The caller owns the result.
func (e Engine) Pi(ctx context.Context, bits int) (*big.Int, error) {
	known := longestPi.Load()
	if known == nil || known.bits < bits {
		known = &knownPi{bits: max(bits+bits/64, 256)}
		var err error
		if known.value, err = e.chudnovsky(ctx, known.bits); err != nil {
			return nil, err
		}
		longestPi.Store(known)
	}
	return new(big.Int).Rsh(known.value, uint(known.bits-bits)), nil
}

// chudnovsky is within 1 of π·2^n, from
//
//	426880·√10005/π = Σ (−1)^j (6j)! (13591409 + 545140134j) / ((3j)! j!³ 640320^(3j)),
//
// whose term j is below 2^(−47j)·(1+41j) times the first.
func (e Engine) chudnovsky(ctx context.Context, n int) (*big.Int, error) {
	r := Rounder{Engine: e, Bits: n + 16}
	var series seriesPart
	terms := r.Bits/47 + 2
	e.splitSeries(ctx, &series, 0, int64(terms), make([][2]seriesPart, bits.Len(uint(terms))))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var pi, q, t Float // 9 units in all, with the tail: under 2^−9 in the result
	r.Set(&q, series.q.Mul(&series.q, big.NewInt(426880)), 0)
	r.Set(&t, &series.t, 0)
	r.Sqrt(&pi, 10005)
	r.Mul(&pi, &pi, &q)
	r.Quo(&pi, &pi, &t)
	doubled := Shift(&pi.Mant, &pi.Mant, pi.Exp+n+1)
	return doubled.Rsh(doubled.Add(doubled, big.NewInt(1)), 1), nil
}

// A seriesPart is a run of terms: p/q is the product of their ratios, and t/q their sum.
type seriesPart struct{ p, q, t big.Int }

// splitSeries sets z to the terms from ≤ j < to, unless ctx is done. Each level of the recursion
// reuses one element of halves.
func (e Engine) splitSeries(ctx context.Context, z *seriesPart, from, to int64, halves [][2]seriesPart) {
	if to-from <= 8 {
		z.sumTerms(from, to, &halves[0][0].p, &halves[0][0].q)
		return
	}
	left, right := &halves[0][0], &halves[0][1]
	stopped := func() bool { return to-from > 256 && ctx.Err() != nil }
	e.splitSeries(ctx, left, from, (from+to)/2, halves[1:])
	if stopped() {
		return
	}
	e.splitSeries(ctx, right, (from+to)/2, to, halves[1:])
	if stopped() {
		return
	}
	length := left.q.BitLen() + right.q.BitLen() + 128
	reserve(&z.q, length)
	reserve(&z.t, length)
	z.t.Add(e.Mul(&z.t, &left.t, &right.q), e.Mul(&z.q, &right.t, &left.p))
	e.Mul(&z.q, &left.q, &right.q)
	e.Mul(&z.p, &left.p, &right.p)
}

// sumTerms takes a few terms one by one, with two numbers to work in.
func (z *seriesPart) sumTerms(from, to int64, term, word *big.Int) {
	p, q, t := z.p.SetInt64(1), z.q.SetInt64(1), z.t.SetInt64(0)
	for j := from; j < to; j++ {
		if j > 0 {
			p.Mul(p, word.SetInt64((5-6*j)*(2*j-1)))
			p.Mul(p, word.SetInt64(6*j-1))
			for _, factor := range [...]int64{j * j, j, 640320 * 640320 * 640320 / 24} {
				q.Mul(q, word.SetInt64(factor))
				t.Mul(t, word)
			}
		}
		t.Add(t, term.Mul(p, word.SetInt64(13591409+545140134*j)))
	}
}
