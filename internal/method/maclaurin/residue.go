package maclaurin

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// maxDivisorBits is the longest power of n that is divided by exactly. A rounded reciprocal costs a
// division at the full scale, whatever the power.
func maxDivisorBits(scale int) int { return max(512, scale/4) }

// A summer is one thread's memory for the sum of one residue, in fixed point. Its values are not valid once
// its context is done.
type summer struct {
	Plan
	context.Context
	values []big.Int // by k

	inverse                                      bigmath.InversePower
	power, bracket, product, above, below, spare big.Int
}

// ulps bounds the rounding errors of one residue's sum. A power errs by 2, and each of the head's M is added
// once. The bracket is below M + J + 2, errs by 2J + 3, and is multiplied by a power. The logarithm errs by
// under the scale.
func (p Plan) ulps(corrections int) float64 {
	return 4*(float64(p.rows)+float64(corrections)) + float64(p.scale()) + 16
}

// eachPower gives visit n^−k for each k in turn, to within 2 ulps, until that is 0.
func (s *summer) eachPower(n uint64, visit func(i int, power *big.Int)) {
	scale, length := s.scale(), bits.Len64(n)
	s.power.Lsh(s.power.SetInt64(1), uint(scale))
	previous := arith.Weight(0)
	for i, k := range s.ks {
		switch gap := k - previous; {
		case n == 1:
		case int(k)*(length-1) > scale:
			return
		case int(gap)*length > maxDivisorBits(scale):
			s.inverse.Set(&s.power, n, uint64(k), scale)
		case int(gap)*length <= 64:
			divisor := n
			for range gap - 1 {
				divisor *= n
			}
			s.divide(&s.power, s.below.SetUint64(divisor))
		default:
			s.below.Exp(s.above.SetUint64(n), s.product.SetInt64(int64(gap)), nil)
			s.power.QuoRem(&s.power, &s.below, &s.spare)
		}
		visit(i, &s.power)
		previous = k
	}
}

func (s *summer) clear() {
	for i := range s.values {
		s.values[i].SetInt64(0)
	}
}

// setHeads sets the values to Σ_{m<M} (a+mq)^−k.
func (s *summer) setHeads(a uint64) {
	s.clear()
	for m := uint64(0); m < s.rows && (m%64 != 63 || s.Err() == nil); m++ {
		s.eachPower(a+m*s.modulus, func(i int, power *big.Int) { s.values[i].Add(&s.values[i], power) })
	}
}

// setTails sets the values to the rest of the formula. With X = Mq, the corrections are a polynomial in X/y < 1.
func (s *summer) setTails(a uint64, tails [][]big.Int) {
	s.clear()
	if !s.hasTail() {
		return
	}
	x, scale := s.rows*s.modulus, uint(s.scale())
	y, bracket := x+a, &s.bracket
	s.eachPower(y, func(i int, power *big.Int) {
		s.setSquares(x, y)
		bracket.SetInt64(0)
		for j := len(tails[i]) - 1; j >= 0 && (j%64 != 63 || s.Err() == nil); j-- {
			s.timesRatio(bracket).Add(bracket, &tails[i][j])
		}
		s.above.SetUint64(x)
		s.below.SetUint64(y)
		s.timesRatio(bracket).Add(bracket, s.product.Lsh(s.product.SetInt64(1), scale-1))
		if k := s.ks[i]; k > 1 {
			s.below.Mul(s.above.SetUint64(s.modulus), s.spare.SetInt64(int64(k-1)))
			s.product.QuoRem(s.product.Lsh(s.product.SetUint64(y), scale), &s.below, &s.spare)
			bracket.Add(bracket, &s.product)
		}
		s.values[i].Rsh(bigmath.Mul(&s.product, bracket, power), scale)
	})
	if s.ks[0] == 1 {
		s.subtractLogarithm(&s.values[0], a, 2*x+a)
	}
}

// subtractLogarithm subtracts log(y/X)/q = (2/q)·Σ t^i/i over the odd i, where t = a/(2X+a) ≤ 1/3.
func (s *summer) subtractLogarithm(value *big.Int, a, sum uint64) {
	term := &s.bracket
	term.Lsh(term.SetUint64(2*a), uint(s.scale()))
	term.Quo(term, s.below.Mul(s.above.SetUint64(sum), s.spare.SetUint64(s.modulus)))
	s.setSquares(a, sum)
	for i := int64(1); term.Sign() != 0 && (i%128 != 127 || s.Err() == nil); i += 2 {
		s.product.QuoRem(term, s.power.SetInt64(i), &s.spare)
		value.Sub(value, &s.product)
		s.timesRatio(term)
	}
}

// setSquares sets the ratio to (above/below)².
func (s *summer) setSquares(above, below uint64) {
	s.above.Mul(s.spare.SetUint64(above), &s.spare)
	s.below.Mul(s.spare.SetUint64(below), &s.spare)
}

// timesRatio multiplies z by s.above/s.below.
func (s *summer) timesRatio(z *big.Int) *big.Int {
	return s.divide(z.Set(s.product.Mul(z, &s.above)), &s.below)
}

// divide sets z to z/divisor, rounded towards 0. For a short z and one word, math/big takes longer to
// prepare than to divide.
func (s *summer) divide(z, divisor *big.Int) *big.Int {
	const shortWords = 8
	words, negative := z.Bits(), z.Sign() < 0
	if len(words) > shortWords || !divisor.IsUint64() {
		z.QuoRem(z, divisor, &s.spare)
		return z
	}
	d, remainder := divisor.Uint64(), uint64(0)
	for i := len(words) - 1; i >= 0; i-- {
		var quotient uint64
		quotient, remainder = bits.Div64(remainder, uint64(words[i]), d)
		words[i] = big.Word(quotient)
	}
	z.SetBits(words)
	if negative {
		z.Neg(z)
	}
	return z
}
