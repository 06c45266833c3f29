package euler

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Errors here are counted in the units of bigmath.Rounder.

// A workspace is the memory of one evaluation. Reusing it keeps small ones from allocating.
type workspace struct {
	bigmath.Rounder
	result, x, y bigmath.Float
	excess, a, b big.Int
	product      shortProduct
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// value is L from the Euler product alone, for a plan that cutForValue has made.
func (p *plan) value() (*big.Rat, error) {
	j, check := p.Job, 0.0
	if j.Watched() {
		check = p.voronoiSeconds() / (p.voronoiSeconds() + p.cost().Seconds)
	}
	p.Job = j.Part(1 - check)
	numerator, distance, err := p.nearestInteger()
	if err == nil {
		err = p.checkDistance(distance)
	}
	if err == nil {
		err = checkVoronoi(j.Part(check), p.d, p.k, numerator, p.den)
	}
	if err != nil {
		return nil, err
	}
	j.Reach(1)
	return new(big.Rat).SetFrac(numerator, p.den), nil
}

// checkDistance fails unless the approximation of den·L is as near to an integer as it is proved to be.
func (p *plan) checkDistance(distance float64) error {
	if distance > math.Exp2(p.logRadius+logRoundingShare) {
		return fault.Check("the Euler product for D = %d and k = %d is %.2g from an integer, beyond its error bound", p.d, p.k, distance)
	}
	return nil
}

// nearestInteger is the integer nearest to the approximation of den·L, and its distance from it.
func (p *plan) nearestInteger() (nearest *big.Int, distance float64, err error) {
	w := workspaces.Get().(*workspace)
	for safe := false; !safe; {
		w.Engine, w.Bits = p.engine(), p.bits
		var primes int
		if p.isShort() {
			primes, err = p.fromKeptFactors(w)
		} else {
			primes, err = p.fromPrimes(w)
		}
		if err = cmp.Or(err, p.Err()); err != nil {
			return nil, 0, err
		}
		// The rounding errors are counted after the fact. If they are too many, start again.
		needed := p.bitsNeeded(primes)
		safe, p.bits = needed <= p.bits, max(needed, p.bits)
	}
	nearest, distance = w.round(p.k)
	if p.bits <= shortBits {
		w.Engine = bigmath.Engine{}
		workspaces.Put(w)
	}
	p.Reach(1)
	return nearest, distance, nil
}

// bitsNeeded is the precision at which all the roundings of a run stay within the target.
func (p *plan) bitsNeeded(primes int) int {
	units := unitsPerPrime*primes + 3*int(p.k) + 16
	return p.target + 2 + bits.Len(uint(units))
}

// gammaFactor sets z to 2 (k−1)!/(2π)^k, to 2k+3 units.
func (w *workspace) gammaFactor(j job.Job, z *bigmath.Float, k uint64) error {
	pi, err := w.Engine.Pi(j, w.Bits)
	if err != nil {
		return err
	}
	j.Reach(0.5)
	w.x.Mant.Set(pi)
	w.x.Exp = 1 - w.Bits
	w.Pow(&w.y, &w.x, k)
	j.Reach(0.8)
	w.Set(&w.x, w.Engine.Factorial(k-1), 1)
	if err := j.Err(); err != nil {
		return err
	}
	w.Quo(z, &w.x, &w.y)
	j.Reach(1)
	return j.Err()
}

// setConstant sets the result to gamma · den · F^(k−1/2), to k+4 more units.
func (w *workspace) setConstant(gamma *bigmath.Float, p *plan) {
	w.x.Mant.SetUint64(p.d.Abs())
	w.x.Exp = 0
	w.Pow(&w.y, &w.x, uint64(p.k-1))
	w.Mul(&w.result, gamma, &w.y)
	w.Sqrt(&w.x, p.d.Abs())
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
		chi, t := p.d.Chi(uint64(primes[i])), &powers[i]
		if chi == 0 {
			continue
		}
		if w.Bits > shortBits && p.Err() != nil {
			return
		}
		t = w.a.Add(t, w.product.of(w.Engine, e, t, w.Bits))
		if chi > 0 {
			e.Sub(e, t)
		} else {
			e.Add(e, t)
		}
	}
	w.Quo(&w.result, &w.result, w.onePlus(e))
}

// A shortProduct is the memory for a product in fixed point that leaves out the bits that do not matter.
type shortProduct struct{ a, b, ab big.Int }

// of is x·y/2^scale to within 3/2, valid until the next call. Cutting a factor short costs under 1/4,
// and the last rounding under 1.
func (s *shortProduct) of(e bigmath.Engine, x, y *big.Int, scale int) *big.Int {
	if x.BitLen()+y.BitLen() <= scale {
		return s.ab.SetUint64(0)
	}
	fromX, fromY := max(scale-y.BitLen()-3, 0), max(scale-x.BitLen()-3, 0)
	e.Mul(&s.ab, s.a.Rsh(x, uint(fromX)), s.b.Rsh(y, uint(fromY)))
	return bigmath.Shift(&s.ab, &s.ab, fromX+fromY-scale)
}

// onePlus is 1 + e/2^W.
func (w *workspace) onePlus(e *big.Int) *bigmath.Float {
	w.x.Mant.Add(w.a.Lsh(w.a.SetUint64(1), uint(w.Bits)), e)
	w.x.Exp = -w.Bits
	return &w.x
}

// round is the integer nearest to the result, with the sign of L at k, and at most its distance from it.
func (w *workspace) round(k arith.Weight) (nearest *big.Int, distance float64) {
	mant, exp := &w.result.Mant, w.result.Exp
	if exp >= 0 {
		nearest = new(big.Int).Lsh(mant, uint(exp))
	} else {
		half := w.a.Lsh(w.a.SetUint64(1), uint(-exp-1))
		nearest = new(big.Int).Rsh(w.b.Add(mant, half), uint(-exp))
		miss := w.a.Abs(w.a.Sub(mant, w.b.Lsh(nearest, uint(-exp))))
		extra := max(miss.BitLen()-53, 0)
		distance = math.Ldexp(float64(miss.Rsh(miss, uint(extra)).Uint64()), exp+extra)
	}
	if k&2 != 0 {
		nearest.Neg(nearest)
	}
	return nearest, distance
}
