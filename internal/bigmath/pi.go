package bigmath

import (
	"context"
	"math/big"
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

// chudnovsky is within 1 of π·2^bits, from
//
//	426880·√10005/π = Σ (−1)^n (6n)! (13591409 + 545140134n) / ((3n)! n!³ 640320^(3n)),
//
// whose term n is below 2^(−47n)·(1+41n) times the first.
func (e Engine) chudnovsky(ctx context.Context, bits int) (*big.Int, error) {
	r := Rounder{Engine: e, Bits: bits + 16}
	series := e.splitSeries(ctx, 0, int64(r.Bits/47+2), false)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var pi, q, t Float // 9 units in all, with the tail: under 2^−9 in the result
	r.Set(&q, series.q.Mul(series.q, big.NewInt(426880)), 0)
	r.Set(&t, series.t, 0)
	r.Sqrt(&pi, 10005)
	r.Mul(&pi, &pi, &q)
	r.Quo(&pi, &pi, &t)
	doubled := Shift(&pi.Mant, &pi.Mant, pi.Exp+bits+1)
	return doubled.Rsh(doubled.Add(doubled, big.NewInt(1)), 1), nil
}

// A seriesPart is a run of terms: p/q is the product of their ratios, and t/q their sum.
type seriesPart struct{ p, q, t *big.Int }

// splitSeries sums the terms from ≤ n < to. The result means nothing once ctx is done.
func (e Engine) splitSeries(ctx context.Context, from, to int64, needP bool) seriesPart {
	if to-from <= 16 {
		return sumTerms(from, to)
	}
	stopped := func() bool { return to-from > 256 && ctx.Err() != nil }
	left := e.splitSeries(ctx, from, (from+to)/2, true)
	if stopped() {
		return left
	}
	right := e.splitSeries(ctx, (from+to)/2, to, needP)
	if stopped() {
		return left
	}
	left.t.Add(e.Mul(left.t, left.t, right.q), e.Mul(right.t, right.t, left.p))
	e.Mul(left.q, left.q, right.q)
	if needP {
		e.Mul(left.p, left.p, right.p)
	}
	return left
}

// sumTerms takes a few terms one by one, in place.
func sumTerms(from, to int64) seriesPart {
	withRoom := func(x int64) *big.Int { return new(big.Int).SetBits(make([]big.Word, 0, 2*(to-from)+8)).SetInt64(x) }
	p, q, t, term, word := withRoom(1), withRoom(1), withRoom(0), withRoom(0), new(big.Int)
	for n := from; n < to; n++ {
		if n > 0 {
			p.Mul(p, word.SetInt64((5-6*n)*(2*n-1)))
			p.Mul(p, word.SetInt64(6*n-1))
			for _, factor := range [...]int64{n * n, n, 640320 * 640320 * 640320 / 24} {
				q.Mul(q, word.SetInt64(factor))
				t.Mul(t, word)
			}
		}
		t.Add(t, term.Mul(p, word.SetInt64(13591409+545140134*n)))
	}
	return seriesPart{p, q, t}
}
