package euler

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// A workspace is the memory of one evaluation. Reusing it keeps small ones from allocating.
type workspace struct {
	bigmath.Rounder
	result, x, y     bigmath.Float
	excess, a, b, ab big.Int
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// nearestInteger is the integer nearest to the approximation of den·L, and its distance from it.
func (p *plan) nearestInteger(ctx context.Context) (nearest *big.Int, distance float64, err error) {
	if err := ctx.Err(); err != nil {
		return nil, 0, err
	}
	w := workspaces.Get().(*workspace)
	for safe := false; !safe; {
		w.Engine, w.Bits = p.engine(), p.bits
		var primes int
		if p.tabled() {
			primes, err = p.fromTable(ctx, w)
		} else {
			primes, err = p.fromPrimes(ctx, w)
		}
		if err != nil {
			return nil, 0, err // w may still be in use
		}
		// The rounding errors are counted after the fact. If they are too many, start again.
		needed := p.bitsNeeded(primes)
		safe, p.bits = needed <= p.bits, max(needed, p.bits)
	}
	nearest, distance = w.round()
	if p.bits <= tableBits {
		workspaces.Put(w)
	}
	if p.K&2 != 0 {
		nearest.Neg(nearest)
	}
	if p.Progress != nil {
		p.Progress(1)
	}
	return nearest, distance, nil
}

// bitsNeeded is the precision at which all the roundings of a run stay within the target.
func (p *plan) bitsNeeded(primes int) int {
	units := unitsPerPrime*primes + 3*int(p.K) + 16
	return p.target + 2 + bits.Len(uint(units))
}

// gammaFactor sets z to 2 (k−1)!/(2π)^k, to 2k+3 units.
func (w *workspace) gammaFactor(ctx context.Context, z *bigmath.Float, k uint64) error {
	pi, err := w.Engine.Pi(ctx, w.Bits)
	if err != nil {
		return err
	}
	w.x.Mant.Set(pi)
	w.x.Exp = 1 - w.Bits
	w.Pow(&w.y, &w.x, k)
	if err := ctx.Err(); err != nil {
		return err
	}
	w.Set(&w.x, w.Engine.Factorial(k-1), 1)
	w.Quo(z, &w.x, &w.y)
	return ctx.Err()
}

// setConstant sets the result to gamma · den · F^(k−1/2), to k+4 more units.
func (w *workspace) setConstant(gamma *bigmath.Float, p *plan) {
	w.x.Mant.SetUint64(p.D.Abs())
	w.x.Exp = 0
	w.Pow(&w.y, &w.x, uint64(p.K-1))
	w.Mul(&w.result, gamma, &w.y)
	w.Sqrt(&w.x, p.D.Abs())
	if p.den.BitLen() > 1 {
		w.Set(&w.x, w.a.Mul(&w.x.Mant, p.den), w.x.Exp)
	}
	w.Mul(&w.result, &w.result, &w.x)
}

// divideByProduct divides the result by P, given powers[i] = 2^W/primes[i]^k for rising primes.
func (w *workspace) divideByProduct(p *plan, primes []uint32, powers []big.Int) {
	// With P = 1 + e, a factor 1 − χt takes e to e − χ·(t + et). From the largest prime down e stays
	// near t, so et is short.
	e := w.excess.SetUint64(0)
	for i := len(primes) - 1; i >= 0; i-- {
		chi, t := p.D.Chi(uint64(primes[i])), &powers[i]
		if chi == 0 {
			continue
		}
		if e.BitLen()+t.BitLen() > w.Bits {
			fromE, fromT := max(w.Bits-t.BitLen()-1, 0), max(w.Bits-e.BitLen()-1, 0)
			w.Engine.Mul(&w.ab, w.a.Rsh(e, uint(fromE)), w.b.Rsh(t, uint(fromT)))
			t = w.a.Add(t, bigmath.Shift(&w.ab, &w.ab, fromE+fromT-w.Bits))
		}
		if chi > 0 {
			e.Sub(e, t)
		} else {
			e.Add(e, t)
		}
	}
	w.Quo(&w.result, &w.result, w.onePlus(e))
}

// onePlus is 1 + e/2^W.
func (w *workspace) onePlus(e *big.Int) *bigmath.Float {
	w.x.Mant.Add(w.a.Lsh(w.a.SetUint64(1), uint(w.Bits)), e)
	w.x.Exp = -w.Bits
	return &w.x
}

// round is the integer nearest to the result, and at most its distance from it.
func (w *workspace) round() (nearest *big.Int, distance float64) {
	mant, exp := &w.result.Mant, w.result.Exp
	if exp >= 0 {
		return new(big.Int).Lsh(mant, uint(exp)), 0
	}
	half := w.a.Lsh(w.a.SetUint64(1), uint(-exp-1))
	nearest = new(big.Int).Rsh(w.b.Add(mant, half), uint(-exp))
	miss := w.a.Abs(w.a.Sub(mant, w.b.Lsh(nearest, uint(-exp))))
	extra := max(miss.BitLen()-53, 0)
	return nearest, math.Ldexp(float64(miss.Rsh(miss, uint(extra)).Uint64()), exp+extra)
}
