package cusp

import (
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Let f = Σ a_n·q^n be the eigenform of weight 2k to which ours lifts. By Kohnen and Zagier, for a
// fundamental D of the sign (−1)^k,
//
//	L(f × χ_D, k) = C·c(|D|)² / |D|^(k−1/2),
//
// with a constant C. We find C at the first pivot m = 1 or 3, where c(m) = 1. There, with χ = χ_{±m},
//
//	L(f × χ, k) = 2·Σ_n χ(n)·a_n·n^−k·w(2πn/m),    w(x) = exp(−x)·Σ_{i<k} x^i/i!.
//
// Shimura's lift is a_n = Σ_{tu = n} χ(t)·t^(k−1)·c(mu²), so that
//
//	C = 2·m^(k−1/2)·Σ_u χ(u)·c(mu²)·u^−k·Σ_t χ(t)²·w(2πtu/m)/t.

// centralValue is L(f × χ_D, k) for |D| = n.
func (s *space) centralValue(m *embedding, n uint64, e row) ball.Ball {
	prec, c := m.precision(), m.coefficient(e)
	return prec.Quo(prec.Mul(prec.Mul(c, c), m.constant), s.halfPower(prec, n))
}

// halfPower is n^(k−1/2).
func (s *space) halfPower(prec ball.Prec, n uint64) ball.Ball {
	return prec.Mul(integerPower(n, int(s.k)-1), prec.Sqrt(n))
}

func integerPower(n uint64, exponent int) ball.Ball {
	return ball.Big(bigmath.Pow(new(big.Int).SetUint64(n), uint64(exponent)))
}

// centralTerms is the last n of the series: about where w falls below 2^−bits, but not before x = 2k.
func (s *space) centralTerms(bits int) uint64 {
	k := float64(s.k)
	logFactorial, _ := math.Lgamma(k)
	x := 2*k + 1
	for x-(k-1)*math.Log(x)+logFactorial < float64(bits)*math.Ln2 {
		x += 1 + x/256
	}
	return uint64(x*float64(s.pivots[0])/(2*math.Pi)) + 1
}

func (s *space) centralConstant(j job.Job, m *embedding) (ball.Ball, error) {
	prec, pivot, last := m.precision()+32, s.pivots[0], s.centralTerms(m.bits())
	j.Explain("constant: %d terms of the series of L(f × χ_%d, k), with a bound on the rest", last, s.discriminant(pivot))
	weights, err := s.centralWeights(j.Part(0.5), prec, last)
	if err != nil {
		return ball.Ball{}, err
	}
	chi, sums := s.discriminant(pivot).Chi, slices.Repeat([]ball.Ball{ball.Int(0)}, j.Threads)
	err = j.For(int(last), func(worker, i int) error {
		defer j.Advance(0.5 / float64(last))
		u := uint64(i + 1)
		if chi(u) == 0 {
			return nil
		}
		e, err := s.at(j.Quiet().WithThreads(1), pivot*u*u, m.doubleCheck)
		if err != nil {
			return err
		}
		inner := ball.Int(0)
		for t := uint64(1); t*u <= last; t++ {
			if chi(t) != 0 {
				inner = prec.Add(inner, prec.QuoInt(weights[t*u], t))
			}
		}
		term := prec.Quo(prec.Mul(inner, m.coefficient(e)), integerPower(u, int(s.k)))
		sums[worker] = prec.Add(sums[worker], prec.Mul(term, ball.Int(int64(chi(u)))))
		return nil
	})
	// By Deligne |a_n| ≤ 2n^k, and beyond x = 2k each w is under 0.36 of the one before.
	total := ball.Int(0).Widen(weights[last].Log2() + 1)
	for _, sum := range sums {
		total = prec.Add(total, sum)
	}
	return prec.Mul(total, s.halfPower(prec, pivot)).Shift(1), err
}

// centralWeights lists w(2πn/m) for each n from 0 to last.
func (s *space) centralWeights(j job.Job, prec ball.Prec, last uint64) ([]ball.Ball, error) {
	step := prec.QuoInt(prec.Pi(j).Shift(1), s.pivots[0])
	if err := j.Err(); err != nil {
		return nil, err
	}
	taylor := []ball.Ball{ball.Int(1)} // step^i/i!
	for i := uint64(1); i < uint64(s.k); i++ {
		taylor = append(taylor, prec.QuoInt(prec.Mul(taylor[i-1], step), i))
	}
	weights, decay, ratio := make([]ball.Ball, last+1), ball.Int(1), prec.Exp(j, step.Neg())
	for n := 0; n < len(weights) && j.Err() == nil; n++ {
		sum, x := ball.Int(0), ball.Int(int64(n))
		for _, c := range slices.Backward(taylor) {
			sum = prec.Add(prec.Mul(sum, x), c)
		}
		weights[n], decay = prec.Mul(sum, decay), prec.Mul(decay, ratio)
		j.Reach(float64(n) / float64(last))
	}
	return weights, j.Err()
}
