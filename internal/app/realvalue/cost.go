package realvalue

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/decimal"
)

// Times in seconds on one thread.
const (
	ballCallSeconds = 500e-9 // a product of short balls
	unitSeconds     = 60e-9  // listing a unit modulo q
	quickSeconds    = 150e-6 // once a route is this quick, weighing the others would cost more than it could save
)

// The choice between a rounded value and an exact one.
const (
	roundingGain       = 1.5    // the exact value has more checks, and is kept unless it takes so many times longer
	shortestSeconds    = 100e-6 // it is always kept if it takes less than this,
	eulerNumberSeconds = 20e-9  // plus this for each integer that the Euler product has to pass
	slowSeconds        = 5e-3   // beside an exact value that takes this long, planning every route is no burden
)

// LeastSeconds is the time of an exact value below which no rounded one is worth planning.
func LeastSeconds(k arith.Weight, digits int) float64 {
	cutoff := math.Exp2(float64(decimal.Bits(digits)+guardBits)/float64(k-1)) / float64(max(k, 1))
	return min(shortestSeconds+eulerNumberSeconds*cutoff, slowSeconds)
}

// Replaces reports whether rounded values of the first cost are to be taken for exact ones of the second.
func Replaces(rounded, exact job.Cost) bool {
	rounded.Seconds *= roundingGain
	return isFinite(rounded) && job.Better(rounded, exact)
}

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
