package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/cyclo"
)

const (
	safeRadius  = -3 // log2 of the widest ball that is rounded to an integer
	maxAttempts = 6
)

// conjugates passes between sums by class, the conjugates L(χ^j, 1−k) and the exact value, as in
// Section 3. The embeddings z ↦ z^j and z ↦ z^−j give complex conjugate values, so
// only the first is computed.
type conjugates struct {
	*work
	prec      ball.Prec
	exponents []int // the j that are wanted; for an exact value, HalfOfExponents
	roots     ball.Roots
}

func newConjugates(w *work, prec ball.Prec) (*conjugates, error) {
	order := w.Chi.Order()
	return &conjugates{w, prec, HalfOfExponents(order), prec.Roots(w, order, order)}, w.Err()
}

// HalfOfExponents are the j ≤ u/2 that are prime to the order u, or just 1.
func HalfOfExponents(order int) (exponents []int) {
	for j := 1; j <= max(1, order/2); j++ {
		if arith.GCD(uint64(j), uint64(order)) == 1 {
			exponents = append(exponents, j)
		}
	}
	return exponents
}

func conjugateCount(q problem) float64 { return float64(cyclo.Degree(q.Chi.Order())+1) / 2 }

// transformSeconds is the cost of transform, by dot products for so many exponents and by Bluestein's method.
func transformSeconds(j job.Job, q problem, count, bits float64) (dots, bluestein float64) {
	u := q.Chi.Order()
	perPair := 2 * (mulSeconds(bits, bits) + addSeconds(2*bits))
	chirps := job.Cost{Seconds: float64(u) * (4*ballSeconds(bits) + 4*mulSeconds(bits, bits))}
	return float64(u) * (count*perPair + ballSeconds(bits)),
		4*cyclo.ProductCost(j, u*(2-u%2), 2*bits).Seconds + j.Serial(chirps).Seconds
}

// conjugatesCost is the cost of the roots of unity and of so many transforms, with all their balls.
func conjugatesCost(j job.Job, q problem, bits float64, transforms int) job.Cost {
	u := q.Chi.Order()
	dots, bluestein := transformSeconds(j, q, conjugateCount(q), bits)
	cost := j.Serial(job.Cost{Seconds: float64(u) * (3*ballSeconds(bits) + 4*mulSeconds(bits, bits)), Bytes: float64(u) * 16 * cyclo.IntBytes(bits)})
	cost.Seconds += float64(transforms) * min(dots, bluestein)
	if bluestein < dots {
		cost.Bytes += cyclo.ProductCost(j, u*(2-u%2), 2*bits).Bytes + float64(u)*16*cyclo.IntBytes(bits)
	}
	return cost
}

// transform is Σ_i x[i]·z^(ij) for each of the given j, 0 ≤ j ≤ u.
func (c *conjugates) transform(x []ball.Ball, exponents []int) ([]ball.Ball, error) {
	sums := make([]ball.Ball, len(exponents))
	dots, bluestein := transformSeconds(c.Job, c.problem, float64(len(exponents)), float64(c.prec))
	if dots <= bluestein || len(x) <= 2 {
		vector := c.prec.Vector(x)
		return sums, c.each(uint64(len(sums)), dots, func(_ int, i uint64) {
			sums[i] = c.roots.Dot(vector, exponents[i])
		})
	}
	roots, err := c.roots.All(c.Job)
	if err != nil {
		return nil, err
	}
	all, err := c.prec.Transform(c.Job, x, roots)
	if err != nil {
		return nil, err
	}
	for i, j := range exponents {
		sums[i] = all[j%len(all)]
	}
	c.spent(bluestein)
	return sums, nil
}

// perConjugate is value(i, j) for the i-th exponent j, on all threads.
func (c *conjugates) perConjugate(seconds float64, value func(i, j int) ball.Ball) ([]ball.Ball, error) {
	values := make([]ball.Ball, len(c.exponents))
	return values, c.each(uint64(len(values)), seconds, func(_ int, i uint64) {
		values[i] = value(int(i), c.exponents[i])
	})
}

// twist turns the sums of f(n) by class into Σ χ^j(n) f(n), for each exponent j.
func (c *conjugates) twist(byClass []ball.Ball) ([]ball.Ball, error) {
	return c.transform(byClass, c.exponents)
}

// traces encloses the integers Tr(α·z^−i), 0 ≤ i < u, given the conjugates of α.
func (c *conjugates) traces(values []ball.Ball) ([]ball.Ball, error) {
	order := c.Chi.Order()
	spread, negatives := make([]ball.Ball, order), make([]int, order)
	for i := range spread {
		spread[i], negatives[i] = ball.Int(0), order-i
	}
	for i, j := range c.exponents {
		spread[j%order] = values[i]
	}
	traces, err := c.transform(spread, negatives)
	for i := 0; i < order && order > 2 && err == nil; i++ { // the other half of the conjugates
		traces[i] = traces[i].Real().Shift(1)
	}
	return traces, err
}

// enclosure gives the conjugates of α = d·L(χ, 1−k), closely enough that the traces
// should be within about 2^−guard.
type enclosure func(w *work, guard int) (*conjugates, []ball.Ball, error)

// recoverExactly is α = (1/u) Σ_i Tr(α·z^−i)·z^i on the power basis. A trace is rounded only if its
// ball is narrow; otherwise the precision is raised.
func recoverExactly(w *work, guard int, enclose enclosure) ([]*big.Int, error) {
	for range maxAttempts {
		c, values, err := enclose(w, guard)
		if err != nil {
			return nil, err
		}
		traces, err := c.traces(values)
		if err != nil {
			return nil, err
		}
		radius := math.Inf(-1)
		for _, trace := range traces {
			radius = max(radius, trace.Log2Radius())
		}
		switch {
		case radius <= safeRadius:
			return fromTraces(w, traces)
		case radius < valueBits(w.problem):
			guard += int(radius) - 2*safeRadius + 1
		default:
			guard += int(valueBits(w.problem))
		}
		w.Explain("precision: rounding is not safe yet; again with %d guard bits", guard)
	}
	return nil, fault.Check("character %s at k = %d: rounding is still not safe after raising the precision %d times",
		w.Chi.Label(), w.K, maxAttempts-1)
}

func fromTraces(w *work, traces []ball.Ball) ([]*big.Int, error) {
	integers := make([]*big.Int, len(traces))
	for i, trace := range traces {
		nearest, inside := trace.Nearest()
		if !inside {
			return nil, fault.Check("character %s at k = %d: no integer lies within the proved error bound",
				w.Chi.Label(), w.K)
		}
		integers[i] = nearest
	}
	return reduceAndDivide(w, integers, big.NewInt(int64(len(traces))))
}

// fixedBalls are the sums, each (sum ± ulps)/2^scale ± 2^log2Tail.
func fixedBalls(sums []*big.Int, scale int, ulps, log2Tail float64) []ball.Ball {
	balls, empty := make([]ball.Ball, len(sums)), ball.Fixed(new(big.Int), scale, ulps).Widen(log2Tail)
	for class, sum := range sums {
		balls[class] = empty
		if sum.Sign() != 0 {
			balls[class] = ball.Fixed(sum, scale, 0).Widen(empty.Log2Radius())
		}
	}
	return balls
}
