package euler

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// For one D and k, k − 2, k − 4, … the Dirichlet series is cheaper than the product:
//
//	L(χ, k) ≈ (1 − χ(2)·2^−k)^−1 · Σ_{odd n ≤ X} χ(n)·n^−k.
//
// Each term is the last one times n², and the constant is the last one times (2π/F)²/((k−1)(k−2)).
// So a value takes two long products, and a product by a word for each term.

// A descent is consecutive weights of one parity, taken from the last to the first.
type descent struct {
	first, last arith.Weight
}

// descentGuardBits is the bits after the point that each value of a descent is checked by.
const descentGuardBits = 48

// A rung is one weight of a descent.
type rung struct {
	plan
	scale int // the terms are known to 2^−scale
}

// rungs plans the weights, rising. A cutoff is at least that of the weight below, whose terms it must
// provide. Their errors grow by up to X² on the way down, so the scale rises by as much.
func (s descent) rungs(j job.Job, d arith.Discriminant) ([]rung, error) {
	rungs := make([]rung, (s.last-s.first)/2+1)
	var below rung
	for i := range rungs {
		if err := j.Err(); err != nil {
			return nil, err
		}
		r := rung{plan: newPlan(j, d, s.first+arith.Weight(2*i))}
		if d == 1 {
			r.den = leastDenominator(r.den, r.k)
		}
		r.cut(max(uint64(r.cutoffFor(descentGuardBits)), below.cutoff), descentGuardBits)
		// The terms start within 2^(1−scale), and each step down rounds them by under 2^−scale.
		errors := (r.cutoff+1)*uint64(len(rungs)+2) + 64
		r.scale = max(r.target+3+bits.Len64(errors), below.scale+2*bits.Len64(below.cutoff))
		// The constant starts within 3k + 7 units; each step down adds 16, and each value 2.
		r.bits = max(r.target+3+bits.Len(uint(3*int(s.last)+16*len(rungs)+16)), below.bits)
		rungs[i], below = r, r
	}
	return rungs, nil
}

// leastDenominator takes k·Π p, over (p−1) | k, to the denominator of ζ(1−k) itself, which spares a
// long division. The other primes of k divide the numerator of B_k as often (Adams's theorem).
func leastDenominator(den *big.Int, k arith.Weight) *big.Int {
	other := uint64(1)
	for _, f := range arith.Factor(uint64(k)) {
		for e := 0; e < f.E && uint64(k)%(f.P-1) != 0; e++ {
			other *= f.P
		}
	}
	return den.Quo(den, new(big.Int).SetUint64(other))
}

// values sets dst[i] to L(χ_D, 1−k) for k = first + 2i, on one thread.
func (s descent) values(j job.Job, d arith.Discriminant, sums *partialSums, dst []*big.Rat) error {
	rungs, err := s.rungs(j, d)
	if err != nil {
		return err
	}
	top := &rungs[len(rungs)-1]
	w := &workspace{Rounder: bigmath.Rounder{Engine: top.engine(), Bits: top.bits}}
	var constant, ratio, factor bigmath.Float
	if err := w.setDescentConstants(&constant, &ratio, top.plan); err != nil {
		return err
	}
	series, check := newOddSeries(top), reducer{partialSums: sums, hasMULX: top.hasMULX()}
	for i := len(rungs) - 1; ; i-- {
		r := &rungs[i]
		if err := j.Err(); err != nil {
			return err
		}
		w.Bits = r.bits
		w.Set(&factor, w.a.Mul(series.sum(r.d, r.k), r.den), -series.scale)
		w.Mul(&w.result, &constant, &factor)
		numerator, distance := w.round(r.k)
		if err := r.checkDistance(distance); err != nil {
			return err
		}
		if err := check.agrees(r.k, numerator, r.den); err != nil {
			return err
		}
		dst[i] = new(big.Rat).SetFrac(numerator, r.den)
		j.Advance(1 / float64(len(rungs)))
		if i == 0 {
			return nil
		}
		series.descend(&rungs[i-1])
		w.Bits = rungs[i-1].bits
		w.Set(&ratio, &ratio.Mant, ratio.Exp)
		w.Mul(&constant, &constant, &ratio)
		factor.Mant.SetUint64(uint64(r.k-1) * uint64(r.k-2))
		factor.Exp = 0
		w.Quo(&constant, &constant, &factor)
	}
}

// setDescentConstants sets constant to 2 (k−1)! F^(k−1/2)/(2π)^k, to 3k + 7 units, and ratio to
// (2π/F)², to 7 units. Cutting that to ever fewer bits leaves it within 8.
func (w *workspace) setDescentConstants(constant, ratio *bigmath.Float, p plan) error {
	if err := w.gammaFactor(p.Quiet(), &w.result, uint64(p.k)); err != nil {
		return err
	}
	p.den = big.NewInt(1)
	w.setConstant(&w.result, &p)
	constant.Mant.Set(&w.result.Mant)
	constant.Exp = w.result.Exp
	pi, err := w.Engine.Pi(p, w.Bits)
	if err != nil {
		return err
	}
	w.x.Mant.Set(pi)
	w.y.Mant.SetUint64(p.d.Abs())
	w.x.Exp, w.y.Exp = 1-w.Bits, 0
	w.Quo(ratio, &w.x, &w.y)
	w.Mul(ratio, ratio, ratio)
	return nil
}

// An oddSeries is the terms of the odd n up to the cutoff that are prime to D, in fixed point.
type oddSeries struct {
	terms []term // by rising n
	scale int
	sums  [2]big.Int // for χ(n) = 1 and −1
	word  big.Int
}

type term struct {
	n        uint64
	negative bool
	power    big.Int // 2^scale/n^k
}

// newOddSeries finds each term to within 2. It leaves nonsense if the job is cancelled.
func newOddSeries(r *rung) *oddSeries {
	s := &oddSeries{scale: r.scale}
	for n := uint64(3); n <= r.cutoff; n += 2 {
		if chi := r.d.Chi(n); chi != 0 {
			s.terms = append(s.terms, term{n: n, negative: chi < 0})
		}
	}
	inverse := bigmath.InversePower{Engine: r.engine()}
	var product shortProduct
	for i := 0; i < len(s.terms) && r.Err() == nil; i++ {
		t := &s.terms[i]
		if a, b := s.factors(t.n); a == nil {
			inverse.Set(&t.power, t.n, uint64(r.k), s.scale)
		} else { // both factors are below 1/9, so their errors bring under 1/2
			t.power.Set(product.of(inverse.Engine, &a.power, &b.power, s.scale))
		}
	}
	return s
}

// factors is two terms whose n multiply to a composite n, or nil.
func (s *oddSeries) factors(n uint64) (a, b *term) {
	for i := 0; s.terms[i].n*s.terms[i].n <= n; i++ {
		a = &s.terms[i]
		if n%a.n == 0 {
			at, _ := slices.BinarySearchFunc(s.terms, n/a.n, func(t term, m uint64) int { return cmp.Compare(t.n, m) })
			return a, &s.terms[at]
		}
	}
	return nil, nil
}

// sum is 2^scale·L(χ, k), but for the tail. It is valid until the next call.
func (s *oddSeries) sum(d arith.Discriminant, k arith.Weight) *big.Int {
	plus, minus := s.sums[0].SetUint64(0), s.sums[1].SetUint64(0)
	for i := len(s.terms) - 1; i >= 0; i-- { // the shortest first
		if t := &s.terms[i]; t.negative {
			minus.Add(minus, &t.power)
		} else {
			plus.Add(plus, &t.power)
		}
	}
	plus.Sub(plus, minus).Add(plus, minus.Lsh(big.NewInt(1), uint(s.scale)))
	// 1/(1 − t) = (1 + t)(1 + t²)(1 + t⁴)⋯ for t = χ(2)·2^−k.
	for shift, chi := int(k), d.Chi(2); chi != 0 && shift <= s.scale+2; shift, chi = 2*shift, 1 {
		minus.Rsh(plus, uint(shift))
		if chi < 0 {
			minus.Neg(minus)
		}
		plus.Add(plus, minus)
	}
	return plus
}

// descend takes the terms from the weight above r to r. It cuts them short only now and then.
func (s *oddSeries) descend(r *rung) {
	for len(s.terms) > 0 && s.terms[len(s.terms)-1].n > r.cutoff {
		s.terms = s.terms[:len(s.terms)-1]
	}
	drop := (s.scale - r.scale) &^ 255
	s.scale -= drop
	for i := range s.terms {
		t := &s.terms[i]
		t.power.Mul(&t.power, s.word.SetUint64(t.n*t.n))
		if drop > 0 {
			t.power.Rsh(&t.power, uint(drop))
		}
	}
}

// agrees tests L = numerator/den by the congruence modulo a prime ℓ > k + 1000.
func (r *reducer) agrees(k arith.Weight, numerator, den *big.Int) error {
	ell := uint64(k+1001) | 1
	for !arith.IsPrime(ell) || !serves(r.d, k, ell) || arith.BigMod(den, ell) == 0 {
		ell += 2
	}
	if arith.BigMod(numerator, ell) != r.residue(k, ell)*arith.BigMod(den, ell)%ell {
		return fault.Check("the Dirichlet series for D = %d and k = %d fails the congruence modulo %d; please report this", r.d, k, ell)
	}
	return nil
}
