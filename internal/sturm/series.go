package sturm

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/crt"
)

// A sievedSeries gives the right-hand sides of large weights. By the functional equation, with F = |D|,
//
//	L(χ_D, 1−k) = (−1)^⌊k/2⌋ · 2·(k−1)!·F^(k−1/2)/(2π)^k · Π_p p^k/(p^k − χ_D(p)) · Σ_n χ_D(n)/n^k,
//
// where p runs over the sievingPrimes and n over the integers prime to them. The terms 1/n^k are
// the same for every D, so a value costs little more than one short addition for each n ≤ k·F/17.
// It shares no code with the Euler product of method/euler, which checks values made from these.
//
// For an integer below 2^b, the relative errors are: the tail of the sum, under 2^−(b+tailBits)/(k−1);
// 3 units in the last place for each of under 2^32 terms, and under 4k + 40 of the Rounder's units,
// both far less. The sum is above 1/2, so the result is within 2^−checkBits of the integer.
type sievedSeries struct {
	k      arith.Weight
	bits   int // it serves integers below 2^bits
	terms  *terms
	powers []*big.Int    // p^k
	factor bigmath.Float // 2·(k−1)!·Π p^k/(2π)^k
}

var sievingPrimes = []uint64{2, 3, 5, 7, 11, 13}

// sievedShare of all integers are prime to the sievingPrimes.
const sievedShare = 0.192

const (
	checkBits = 32 // a wrong result passes for an integer about once in 2^31
	tailBits  = checkBits + 2
	guardBits = tailBits + 48
)

// lastTerm is an N with N^(1−k) ≤ 2^−(b+tailBits). The tail after it is below N^(1−k)/(k−1).
func lastTerm(k arith.Weight, b int) uint32 {
	return uint32(math.Exp2(float64(b+tailBits)/float64(k-1))) + 2
}

func newSievedSeries(j job.Job, k arith.Weight, b int) (*sievedSeries, error) {
	s, engine := &sievedSeries{k: k, bits: b}, bigmath.For(j.WithThreads(1))
	r := bigmath.Rounder{Engine: engine, Bits: b + guardBits}
	pi, err := engine.Pi(j, r.Bits)
	if err != nil {
		return nil, err
	}
	top := engine.Factorial(uint64(k - 1))
	for _, p := range sievingPrimes {
		power := engine.Pow(new(big.Int).SetUint64(p), uint64(k))
		s.powers = append(s.powers, power)
		engine.Mul(top, top, power)
	}
	var twoPi, bottom bigmath.Float
	r.Set(&twoPi, pi, 1-r.Bits)
	r.Pow(&bottom, &twoPi, uint64(k))
	r.Set(&s.factor, top, 1)
	r.Quo(&s.factor, &s.factor, &bottom)

	s.terms, err = newTerms(j, k, b)
	return s, err
}

// values returns the integers lvalue.Denominator(D, k) · L(χ_D, 1−k), for valueBits(D, k) ≤ s.bits.
func (s *sievedSeries) values(j job.Job, ds []arith.Discriminant) ([]*big.Int, error) {
	const together = 32 // so many sums share one reading of the terms
	values := make([]*big.Int, len(ds))
	return values, j.For((len(ds)+together-1)/together, func(_, at int) error {
		some := ds[at*together : min((at+1)*together, len(ds))]
		sums, err := s.terms.sums(j, some)
		if err != nil {
			return err
		}
		for i, sum := range sums {
			if values[at*together+i], err = s.value(j, some[i], sum); err != nil {
				return err
			}
		}
		j.Advance(float64(len(some)) / float64(len(ds)))
		return nil
	})
}

// value is one of the values, from its sum.
func (s *sievedSeries) value(j job.Job, d arith.Discriminant, sum *big.Int) (*big.Int, error) {
	b, engine := valueBits(d, s.k), bigmath.For(j.WithThreads(1))
	r := bigmath.Rounder{Engine: engine, Bits: b + guardBits}
	var top, bottom, x bigmath.Float
	times := func(z *bigmath.Float, factor *big.Int, exp int) {
		r.Set(&x, factor, exp)
		r.Mul(z, z, &x)
	}
	r.Set(&top, &s.factor.Mant, s.factor.Exp)
	times(&top, sum, -planeBits*planesFor(b))
	times(&top, lvalue.Denominator(d, s.k), 0)
	times(&top, engine.Pow(new(big.Int).SetUint64(d.Abs()), uint64(s.k)), 0)
	sieved := big.NewInt(1)
	for i, p := range sievingPrimes {
		engine.Mul(sieved, sieved, new(big.Int).Sub(s.powers[i], big.NewInt(int64(d.Chi(p)))))
	}
	r.Sqrt(&bottom, d.Abs())
	times(&bottom, sieved, 0)
	r.Quo(&top, &top, &bottom)

	const kept = 2 * checkBits // bits after the point
	fixed := bigmath.Shift(new(big.Int), &top.Mant, top.Exp+kept)
	nearest := new(big.Int).Rsh(fixed, kept-1)
	nearest.Rsh(nearest.Add(nearest, big.NewInt(1)), 1)
	if !crt.Within(fixed.Sub(fixed, new(big.Int).Lsh(nearest, kept)), kept-checkBits) {
		return nil, fault.Check("the Dirichlet series gives no integer at D = %d, k = %d", d, s.k)
	}
	if s.k/2%2 == 1 {
		nearest.Neg(nearest)
	}
	return nearest, nil
}
