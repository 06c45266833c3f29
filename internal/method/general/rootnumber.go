package general

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

const (
	thetaMargin = 24 // bits by which θ may be smaller than 1 at no extra cost
	thetaPoints = 4  // the most values of t that are tried
)

// rootNumbers are ε(χ^j) = g(χ^j)/(i^e·√F) for each conjugate, to about 2^−bits; g is the Gauss sum.
func (c *conjugates) rootNumbers(bits int) ([]ball.Ball, error) {
	switch {
	case c.Chi.Order() <= 2:
		return []ball.Ball{ball.Int(1)}, nil
	case gaussCost(c.Job, c.problem, bits).Seconds < thetaCost(c.Job, c.problem, bits).Seconds:
		return c.gaussRootNumbers(bits)
	}
	return c.thetaRootNumbers(bits)
}

// rootNumberCost estimates rootNumbers, without its transform.
func rootNumberCost(j job.Job, q problem, bits int) job.Cost {
	if q.Chi.Order() <= 2 {
		return job.Cost{}
	}
	theta := thetaCost(j, q, bits)
	if gauss := gaussCost(j, q, bits); gauss.Seconds < theta.Seconds {
		return gauss
	}
	return theta
}

func gaussCost(j job.Job, q problem, bits int) job.Cost {
	if q.Chi.Conductor() >= 1<<40 {
		return job.Cost{Seconds: math.Inf(1)}
	}
	conductor := float64(q.Chi.Conductor())
	term := 2*ballSeconds(float64(bits)) + 2*mulSeconds(float64(bits), float64(bits))
	return j.Serial(job.Cost{Seconds: (conductor/2 + 5*math.Log2(conductor)) * term})
}

// gaussRootNumbers sums g(χ)/i^e = 2 Σ_{0<a<F/2} χ(a)·cos(2πa/F), with sin for an odd χ.
func (c *conjugates) gaussRootNumbers(bits int) ([]ball.Ball, error) {
	conductor := c.Chi.Conductor()
	prec := ball.Prec(bits + 2*bitLength(conductor) + bitLength(uint64(c.Chi.Order())) + 8)
	sums := make([]ball.Ball, c.Chi.Order())
	for class := range sums {
		sums[class] = ball.Int(0)
	}
	step, power := prec.RootOfUnity(c, conductor), prec.Inv(prec.Sqrt(conductor)).Shift(1)
	stepSeconds := gaussCost(c.Job, c.problem, bits).Seconds / float64(conductor/2)
	for a := uint64(1); 2*a < conductor; a++ {
		if err := c.Err(); err != nil {
			return nil, err
		}
		power = prec.Mul(power, step)
		term := power.Real()
		if c.Chi.Odd() {
			term = power.Imag()
		}
		if class := c.Chi.Class(a); class != dirichlet.NoClass {
			sums[class] = prec.Add(sums[class], term)
		}
		c.spent(stepSeconds)
	}
	return c.twist(sums)
}

func thetaAccuracy(q problem, bits int) int {
	return bits + thetaMargin + bitLength(uint64(q.Chi.Order()))
}

func thetaCost(j job.Job, q problem, bits int) job.Cost {
	s := newSweep(q.Chi, thetaAccuracy(q, bits), 1, 1, nil)
	return s.cost(j).Plus(job.Cost{Seconds: classesSeconds(j, q.Chi, float64(s.last))})
}

// thetaRootNumbers solves θ(χ,1/t) = ε(χ)·t^(e+1/2)·θ(χ̄,t), where θ(χ,t) = Σ χ(n) n^e exp(−πtn²/F).
// θ(χ,1) can vanish, as it does for characters of conductor 300 and 600; then t = 2, 3, … serve.
func (c *conjugates) thetaRootNumbers(bits int) ([]ball.Ball, error) {
	theta := func(numerator, denominator uint64) ([]ball.Ball, error) {
		sums, err := newSweep(c.Chi, thetaAccuracy(c.problem, bits), numerator, denominator, nil).run(c.work)
		if err != nil {
			return nil, err
		}
		return c.twist(sums[0])
	}
	best := make([]ball.Ball, len(c.exponents))
	for t, settled := uint64(1), false; t <= thetaPoints && !settled; t++ {
		values, err := theta(t, 1)
		duals := values
		if t > 1 && err == nil {
			duals, err = theta(1, t)
		}
		if err != nil {
			return nil, err
		}
		factor := c.prec.Pow(c, c.prec.Sqrt(t), uint64(2*parity(c.Chi)+1))
		epsilons, err := c.perConjugate(0, func(i, _ int) ball.Ball {
			return c.prec.Quo(duals[i], c.prec.Mul(factor, values[i].Conj()))
		})
		if err != nil {
			return nil, err
		}
		settled = true
		for i, epsilon := range epsilons {
			if t == 1 || epsilon.Log2Radius() < best[i].Log2Radius() {
				best[i] = epsilon
			}
			settled = settled && best[i].Log2Radius() <= float64(-bits)
		}
	}
	return best, nil
}
