package realvalue

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
)

// Times in seconds on one thread.
const (
	ballCallSeconds = 500e-9 // a product of short balls
	unitSeconds     = 60e-9  // listing a unit modulo q
	quickSeconds    = 150e-6 // once a route is this quick, weighing the others would cost more than it could save
)

// LeastSeconds is below the cost of any rounded value. An exact value that is quicker has no rival here.
const LeastSeconds = 40e-6

// ballSeconds is the cost of a product of real balls.
func ballSeconds(bits int) float64 {
	return ballCallSeconds + bigmath.Engine{}.MulSeconds(float64(bits))
}

// discsBytes is the memory of so many complex balls.
func discsBytes(count, bits int) float64 {
	return float64(count) * (100 + 3*cyclo.IntBytes(float64(bits)))
}

// gridCost estimates ball.Prec.Grid.
func gridCost(j job.Job, size int, lengths []int, bits int) job.Cost {
	cost := job.Cost{Bytes: 3 * discsBytes(size, bits)}
	for _, n := range lengths {
		if n <= ball.MaxDotLength {
			cost.Seconds += float64(size) * (1 + float64(n)/2) * ballSeconds(bits)
			continue
		}
		product := cyclo.ProductCost(j, n*(2-n%2), 2*float64(bits))
		cost = cost.Plus(job.Cost{Seconds: float64(size/n)*2*product.Seconds + float64(size)*8*ballSeconds(bits), Bytes: product.Bytes + 4*discsBytes(n, bits)})
	}
	return cost
}

// roundingCost is that of rounding and printing so many real numbers.
func roundingCost(j job.Job, count, bits int) job.Cost {
	cost := j.Printing(float64(count), float64(bits))
	return cost.Plus(job.Cost{Seconds: float64(count+30) * ballSeconds(bits), Bytes: discsBytes(count, bits) / 2})
}

func isFinite(c job.Cost) bool { return !math.IsInf(c.Seconds, 1) }

// A step is a part of a computation, with its cost.
type step struct {
	job.Cost
	run func(j job.Job) error
}

// inTurn is the step that runs all these, each as its share of the progress.
func inTurn(steps ...step) step {
	var total job.Cost
	for _, s := range steps {
		total = total.Then(s.Cost)
	}
	return step{total, func(j job.Job) error {
		for _, s := range steps {
			part := j.Part(s.Seconds / total.Seconds)
			if err := s.run(part); err != nil {
				return err
			}
			part.Reach(1)
		}
		return j.Err()
	}}
}
