package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/cyclo"
)

const (
	safeRadius  = -3 // log2 of the widest ball that is rounded to an integer
	maxAttempts = 6
)

// conjugates are the embeddings z ↦ z^j of Q(z), one of each complex pair.
type conjugates struct {
	*work
	prec      ball.Prec
	exponents []int       // the j ≤ u/2 prime to u, or just 1
	roots     []ball.Ball // z^0, …, z^(u−1)
	vector    ball.Vector // the same
}

func newConjugates(w *work, prec ball.Prec) (*conjugates, error) {
	order := w.Chi.Order()
	c := &conjugates{work: w, prec: prec, roots: []ball.Ball{ball.Int(1)}}
	for j := 1; j <= max(1, order/2); j++ {
		if arith.GCD(uint64(j), uint64(order)) == 1 {
			c.exponents = append(c.exponents, j)
		}
	}
	z := prec.RootOfUnity(uint64(order))
	for i := 1; i < order && w.ctx.Err() == nil; i++ {
		c.roots = append(c.roots, prec.Mul(c.roots[i-1], z))
	}
	c.vector = prec.Vector(c.roots)
	return c, w.ctx.Err()
}

func conjugateCount(q Job) float64 { return float64(cyclo.Degree(q.Chi.Order())+1) / 2 }

// transformSeconds is the cost of twist; recovery costs about as much.
func transformSeconds(q Job, bits float64) float64 {
	perPair := 2 * (mulSeconds(bits, bits) + addSeconds(2*bits))
	return float64(q.Chi.Order()) * (conjugateCount(q)*perPair + ballSeconds(bits))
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
	sums := c.prec.Vector(byClass)
	return c.perConjugate(transformSeconds(c.Job, float64(c.prec)), func(_, j int) ball.Ball {
		return c.prec.CyclicDot(sums, c.vector, j)
	})
}

// traces encloses the integers Tr(α·z^−i), 0 ≤ i < u, given the conjugates of α.
func (c *conjugates) traces(values []ball.Ball) ([]ball.Ball, error) {
	order := c.Chi.Order()
	traces := make([]ball.Ball, order)
	for i := range traces {
		traces[i] = ball.Int(0)
	}
	for i, j := range c.exponents {
		traces[j%order] = values[i]
	}
	spread := c.prec.Vector(traces)
	return traces, c.each(uint64(order), transformSeconds(c.Job, float64(c.prec)), func(_ int, i uint64) {
		traces[i] = c.prec.CyclicDot(spread, c.vector, order-int(i))
		if order > 2 {
			traces[i] = traces[i].Real().Shift(1)
		}
	})
}

// enclosure gives the conjugates of α = denominator·L(χ, 1−k), closely enough that the traces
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
			return fromTraces(w.Job, traces)
		case radius < valueBits(w.Job):
			guard += int(radius) - 2*safeRadius + 1
		default:
			guard += int(valueBits(w.Job))
		}
	}
	return nil, fault.Check("character %s at k = %d: rounding is still not safe after raising the precision %d times",
		w.Chi.Label(), w.K, maxAttempts-1)
}

func fromTraces(q Job, traces []ball.Ball) ([]*big.Int, error) {
	integers := make([]*big.Int, len(traces))
	for i, trace := range traces {
		var inside bool
		if integers[i], inside = trace.Nearest(); !inside {
			return nil, fault.Check("character %s at k = %d: no integer lies within the proved error bound",
				q.Chi.Label(), q.K)
		}
	}
	coefficients := cyclo.Reduce(len(traces), integers)
	return coefficients, divideExactly(q, coefficients, big.NewInt(int64(len(traces))))
}

// fixedBalls are the sums, each (sum ± ulps)/2^scale.
func fixedBalls(sums []*big.Int, scale int, ulps float64) []ball.Ball {
	balls := make([]ball.Ball, len(sums))
	for class, sum := range sums {
		balls[class] = ball.Fixed(sum, scale, ulps)
	}
	return balls
}
