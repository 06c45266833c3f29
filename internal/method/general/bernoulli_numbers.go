package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
)

// bernoulliNumbers are common·B_0, common·B_2, …, common·B_2n, all integers, from the tangent
// numbers T_i of Brent and Harvey's triangle: B_2i = (−1)^(i−1)·2i·T_i/(4^i·(4^i − 1)).
//
// Package euler finds Bernoulli numbers far faster, from ζ(2i). This slow way is kept on purpose:
// the method bernoulli checks the Euler product, and so must take nothing from that product.
func bernoulliNumbers(w *work, n int) (numbers []*big.Int, common *big.Int, err error) {
	common = big.NewInt(1)
	for _, p := range arith.AppendPrimes(nil, 2, uint64(2*n+2)) {
		common.Mul(common, big.NewInt(int64(p)))
	}
	seconds := bernoulliNumbersCost(float64(2 * n)).Seconds
	numbers = cyclo.Zeros(n + 1)
	numbers[0].Set(common)
	// The triangle is built a column at a time, so that memory grows only as the work is done.
	column := cyclo.Zeros(n + 1)
	var left, right, factor big.Int
	for i := 1; i <= n; i++ {
		if err := w.Err(); err != nil {
			return nil, nil, err
		}
		if i == 1 {
			column[1].SetInt64(1)
		} else {
			column[1].Mul(column[1], factor.SetInt64(int64(i-1)))
		}
		for row := 2; row <= i; row++ {
			left.Mul(column[row], factor.SetInt64(int64(i-row)))
			right.Mul(column[row-1], factor.SetInt64(int64(i-row+2)))
			column[row].Add(&left, &right)
		}
		b := bigmath.Mul(numbers[i], column[i], left.Mul(common, factor.SetInt64(int64(2*i))))
		b.Quo(b.Rsh(b, uint(2*i)), powerOfTwoLessOne(2*i))
		if i%2 == 0 {
			b.Neg(b)
		}
		w.spentAlone(seconds * 3 * float64(i) * float64(i) / math.Pow(float64(n), 3))
	}
	return numbers, common, nil
}

func powerOfTwoLessOne(exponent int) *big.Int {
	one := big.NewInt(1)
	return one.Sub(new(big.Int).Lsh(one, uint(exponent)), one)
}

// bernoulliNumbersCost estimates bernoulliNumbers up to B_k.
func bernoulliNumbersCost(k float64) job.Cost {
	bits := k * math.Log2(k+1)
	return job.Cost{Seconds: k * k / 8 * 3 * addSeconds(bits/2), Bytes: k * cyclo.IntBytes(0.75*bits)}
}
