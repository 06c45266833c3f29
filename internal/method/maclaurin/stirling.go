package maclaurin

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// stirlingTerms is how many terms of Stirling's series give log n! to 2^−prec, if that is the cheaper way to n!.
// The j-th term is B_2j/(2j(2j−1)·n^(2j−1)), and the rest is smaller than the first term left out.
func stirlingTerms(n uint64, prec ball.Prec) (count int, log2Rest float64, cheaper bool) {
	x := float64(n)
	for ; float64(count) < x && stirlingSeconds(count, prec) < exactFactorialSeconds(x); count++ {
		odd := float64(2*count + 1)
		logGamma, _ := math.Lgamma(odd)
		log2Rest = logGamma/math.Ln2 - odd*math.Log2(2*math.Pi*x) - 0.9
		if log2Rest <= float64(-prec) {
			return count, log2Rest, true
		}
	}
	return 0, 0, false
}

// FactorialCost estimates Factorial.
func FactorialCost(n uint64, prec ball.Prec) job.Cost {
	if count, _, cheaper := stirlingTerms(n, prec); cheaper {
		return job.Cost{Seconds: stirlingSeconds(count, prec), Bytes: zetasBytes(float64(count)) + 8*float64(prec)}
	}
	return job.Cost{Seconds: exactFactorialSeconds(float64(n)), Bytes: 2 * float64(n) * math.Log2(float64(n+1))}
}

// Factorial is n! to about so many bits: by rounding the integer, or else by
//
//	log n! = (n + 1/2)·log n − n + log(2π)/2 − Σ_j ζ(1−2j)/((2j−1)·n^(2j−1)).
func Factorial(j job.Job, n uint64, prec ball.Prec) (ball.Ball, error) {
	count, log2Rest, cheaper := stirlingTerms(n, prec)
	if !cheaper {
		engine := bigmath.For(j)
		engine.Until = j
		return prec.Round(ball.Big(engine.Factorial(n))), j.Err()
	}
	zetas, err := euler.OddZetas(j.Quiet(), count)
	if err != nil {
		return ball.Ball{}, err
	}
	work, x, sum := prec+ball.Prec(bits.Len64(n)+24), ball.Int(int64(n)), ball.Int(0)
	for i := count - 1; i >= 0 && j.Err() == nil; i-- {
		term := work.QuoInt(work.Quo(ball.Big(zetas[i].Num()), ball.Big(zetas[i].Denom())), uint64(2*i+1))
		sum = work.QuoInt(work.Add(work.QuoInt(sum, n), term), n)
	}
	twice := work.Add(work.Mul(ball.Int(int64(2*n+1)), work.Log(j, x)), work.Log(j, work.Pi(j).Shift(1)))
	return prec.Exp(j, work.Sub(twice.Shift(-1), work.Add(x, sum)).Widen(log2Rest)), j.Err()
}
