package cyclo

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Times on one thread, for each coefficient of a polynomial or each bit of one.
const (
	packSeconds, packBitSeconds = 40e-9, 0.3e-9   // to pack it into a long integer, and to take it out again
	makeSeconds                 = 60e-9           // to allocate it
	addSeconds, addBitSeconds   = 12e-9, 0.015e-9 // to add it to another
)

// productCopies is the memory of a long product, transforms included, over that of one factor.
const productCopies = 20

// IntBytes is the memory of one coefficient of so many bits, with its header and spare words.
func IntBytes(bits float64) float64 { return 72 + bits/7 }

// ReduceCost estimates Reduce for u coefficients of so many bits, and counts their memory too.
func ReduceCost(order int, bits float64) job.Cost {
	passes := math.Exp2(float64(len(arith.Factor(uint64(order)))))
	if order%2 == 0 {
		passes /= 4
	}
	u := float64(order)
	return job.Cost{Seconds: u * (makeSeconds + passes*(addSeconds+bits*addBitSeconds)), Bytes: 1.2 * u * IntBytes(bits)}
}

// ProductCost estimates CyclicProduct for n terms, if those of the result have so many bits.
func ProductCost(j job.Job, n int, bits float64) job.Cost {
	packed := float64(n) * (bits + 48)
	packing := j.Serial(job.Cost{Seconds: float64(n)*packSeconds + packed*packBitSeconds, Bytes: float64(n) * 40})
	return packing.Plus(job.Cost{Seconds: bigmath.For(j).MulSeconds(packed), Bytes: packed / 8 * productCopies})
}

// NormCost estimates a PartialNorm or RelativeNorm of so many factors, whose numerators have so many bits.
func NormCost(j job.Job, order, count int, length float64) (cost job.Cost) {
	for n := count; n > 1; n /= 2 {
		product := ProductCost(j, order, length*float64(n))
		product.Seconds *= float64(1 + n&1)
		cost = cost.Then(product)
	}
	return cost.Plus(j.Serial(ReduceCost(order, length*float64(count))))
}
