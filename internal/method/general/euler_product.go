package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

const maxCutoff = 1<<32 - 1

// euler is L(χ, 1−k) = (−1)^⌊k/2⌋·ε(χ)·2·(k−1)!·F^(k−1/2)·L(χ̄,k)/(2π)^k. Below X, a number with no
// prime factor up to √X is 1 or a prime, so that
//
//	L(χ̄,k)·Π_{p≤√X} (1 − χ̄(p)/p^k) = 1 + Σ_{√X<p≤X} χ̄(p)/p^k + δ,   |δ| ≤ X^(1−k)/(k−1).
//
// The sum, which has nearly all the primes, is shared by the conjugates. This is Section 3. Package
// euler is a faster product for χ_D alone. The two products are apart on purpose, since tests
// compare them; they share only bigmath.InversePower.
type euler struct {
	problem
	guard    int     // the traces are wanted to 2^−guard
	accuracy int     // |δ| ≤ 2^−accuracy
	cutoff   uint64  // X
	count    float64 // of the conjugates that are wanted
	scale    int     // bits after the point in 1/p^k
}

func newEuler(q problem) (exactRoute, error) {
	if q.K == 1 {
		return nil, fault.Input("the euler method needs k ≥ 2, since the product converges too slowly at k = 1: use approx")
	}
	// A guard bit multiplies X by 2^(1/(k−1)), so small k can afford only a few.
	return planEuler(q, 1-safeRadius+min(int(q.K)/4, 40))
}

func planEuler(q problem, guard int) (exactRoute, error) {
	k, order := float64(q.K), q.Chi.Order()
	size := lvalue.Log2Scale(q.Chi.Conductor(), q.K) + math.Log2(1+math.Exp2(2-k)) // the second term bounds ζ(k)
	size += float64(lvalue.CharacterDenominator(q.Chi, q.K).BitLen())
	e, err := eulerTo(q, max(1, int(math.Ceil(size+math.Log2(float64(order))))+guard))
	e.guard, e.count = guard, conjugateCount(q)
	return e, err
}

// eulerTo plans L(χ, k) to 2^−accuracy.
func eulerTo(q problem, accuracy int) (euler, error) {
	k, e := float64(q.K), euler{problem: q, accuracy: accuracy}
	cutoff := math.Ceil(math.Exp2((float64(e.accuracy) - math.Log2(k-1)) / (k - 1)))
	if cutoff > maxCutoff {
		return e, fault.Input("the euler method would need the primes up to %.1e at conductor %d and k = %d, "+
			"and stops at 2^32: use approx", cutoff, q.Chi.Conductor(), q.K)
	}
	e.cutoff = max(2, uint64(cutoff))
	e.scale = e.accuracy + bitLength(e.cutoff) + 2*bitLength(uint64(q.Chi.Order())) + 16
	return e, nil
}

// sieves reports whether X is so far beyond the conductor that it pays to sieve all the values of χ.
func (e euler) sieves() bool { return e.cutoff > 2*e.Chi.Conductor() }

// primeSeconds is the cost of a typical prime, whose term has about 2k bits that matter.
func (e euler) primeSeconds() float64 {
	bits := min(2*float64(e.K)+64, float64(e.scale))
	seconds := eulerPrimeSeconds + math.Log2(float64(e.K))*eulerSquaringSeconds + 4*mulSeconds(bits, bits)
	if !e.sieves() {
		seconds += classSeconds(e.Chi)
	}
	return seconds
}

func primeCount(x float64) float64 { return x / max(1, math.Log(x)-1) }

func (e euler) productSeconds() float64 {
	products := float64(min(e.Chi.Order(), 4)) // products of real balls for one Euler factor
	return e.count * (primeCount(math.Sqrt(float64(e.cutoff))) + 4) * products * ballSeconds(float64(e.scale))
}

func (e euler) cost(j job.Job) job.Cost {
	return e.seriesCost(j).Plus(rootNumberCost(j, e.problem, e.scale)).Plus(conjugatesCost(j, e.problem, float64(e.prec()), 3))
}

// seriesCost estimates series, without its transform.
func (e euler) seriesCost(j job.Job) job.Cost {
	bits, smallPrimes := float64(e.scale), primeCount(math.Sqrt(float64(e.cutoff)))
	constants := (30 + math.Log2(float64(e.K)) + 2*smallPrimes) * ballSeconds(bits)
	cost := job.Cost{
		Seconds: constants + primeCount(float64(e.cutoff))*e.primeSeconds() + e.productSeconds(),
		Bytes:   smallPrimes*cyclo.IntBytes(bits) + classSumsBytes(j, e.Chi.Order(), float64(e.cutoff), bits) + float64(j.Threads)*scratchBytes(bits),
	}
	if e.sieves() {
		cost = cost.Plus(job.Cost{Seconds: classesSeconds(j, e.Chi, float64(e.cutoff)), Bytes: classesBytes(e.Chi, float64(e.cutoff))})
	}
	return cost
}

func (e euler) prec() ball.Prec { return ball.Prec(e.scale + thetaMargin + 64) }

func (e euler) numerators(w *work) ([]*big.Int, error) {
	return recoverExactly(w, e.guard, func(w *work, guard int) (*conjugates, []ball.Ball, error) {
		planned, err := planEuler(e.problem, guard)
		if err != nil {
			return nil, nil, err
		}
		return planned.(euler).enclose(w)
	})
}

func (e euler) enclose(w *work) (*conjugates, []ball.Ball, error) {
	w.Explain("euler: the primes up to %d, at %d bits; threads: %d", e.cutoff, e.scale, w.Threads)
	prec := e.prec()
	c, err := newConjugates(w, prec)
	if err != nil {
		return nil, nil, err
	}
	epsilons, err := c.rootNumbers(e.scale)
	if err != nil {
		return nil, nil, err
	}
	series, err := e.series(c)
	if err != nil {
		return nil, nil, err
	}
	k, conductor := uint64(e.K), e.Chi.Conductor()
	factor := prec.Pow(w, prec.Quo(ball.Int(int64(conductor)), prec.Pi(w).Shift(1)), k)
	if err := w.Err(); err != nil {
		return nil, nil, err
	}
	factor = prec.Mul(prec.Quo(factor, prec.Sqrt(conductor)), ball.Big(bigmath.Engine{Until: w}.Factorial(k-1)))
	factor = prec.Mul(prec.Mul(factor, ball.Big(lvalue.CharacterDenominator(e.Chi, e.K))), ball.Int(2*int64(1-e.K&2)))
	values, err := c.perConjugate(0, func(i, _ int) ball.Ball {
		return prec.Mul(prec.Mul(factor, epsilons[i]), series[i].Conj())
	})
	return c, values, err
}

// series is L(χ^j, k) for each conjugate.
func (e euler) series(c *conjugates) ([]ball.Ball, error) {
	root := arith.Isqrt(e.cutoff)
	byClass, err := e.primeSums(c.work, root+1)
	if err != nil {
		return nil, err
	}
	sums, err := c.twist(byClass)
	if err != nil {
		return nil, err
	}
	primes := arith.AppendPrimes(nil, 2, root+1)
	classes, powers := make([]int, len(primes)), make([]ball.Ball, len(primes))
	err = c.each(uint64(len(primes)), 0, func(_ int, i uint64) {
		p := uint64(primes[i])
		classes[i] = e.Chi.Class(p)
		powers[i] = ball.Fixed(new(bigmath.InversePower).Set(new(big.Int), p, uint64(e.K), e.scale), e.scale, inversePowerUlps)
	})
	if err != nil {
		return nil, err
	}
	k, prec := float64(e.K), c.prec
	truncation := (1-k)*math.Log2(float64(e.cutoff)) - math.Log2(k-1) + 0.001
	return c.perConjugate(e.productSeconds(), func(i, j int) ball.Ball {
		product := ball.Int(1)
		for at, class := range classes {
			if class != dirichlet.NoClass && c.Err() == nil {
				short := max(64, prec+ball.Prec(powers[at].Log2()))
				term := short.Mul(powers[at], c.roots.At(class*j))
				product = prec.Sub(product, short.Mul(product, term))
			}
		}
		return prec.Quo(prec.Add(ball.Int(1), sums[i]).Widen(truncation), product)
	})
}

// primeSums are the sums of 1/p^k by class, over from ≤ p ≤ X.
func (e euler) primeSums(w *work, from uint64) ([]ball.Ball, error) {
	sieved := uint64(0)
	if e.sieves() {
		sieved = e.Chi.Conductor()
	}
	classes, err := w.classes(sieved)
	if err != nil {
		return nil, err
	}
	sums := newClassSums(w)
	length := min(uint64(eulerBatchSeconds/e.primeSeconds())+8, e.cutoff/16+8, 1<<18)
	seconds := primeCount(float64(e.cutoff)) * e.primeSeconds()
	err = w.each(ceilDiv(e.cutoff+1-from, length), seconds, func(worker int, index uint64) {
		var power bigmath.InversePower
		var term big.Int
		byClass, start := sums.of(worker), from+index*length
		for _, p := range arith.AppendPrimes(nil, start, min(start+length, e.cutoff+1)) {
			if class := classes.Class(uint64(p)); class != dirichlet.NoClass && w.Err() == nil {
				byClass[class].Add(&byClass[class], power.Set(&term, uint64(p), uint64(e.K), e.scale))
			}
		}
	})
	return fixedBalls(sums.total(), e.scale, inversePowerUlps*float64(e.cutoff), math.Inf(-1)), err
}

// inversePowerUlps bounds the error of bigmath.InversePower, in units of the last place.
const inversePowerUlps = 2
