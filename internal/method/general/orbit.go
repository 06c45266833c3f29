package general

import (
	"math"
	"math/cmplx"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// An Orbit is some conjugates χ^j of a primitive character. It gives discs, where the methods give exact
// values: a list of discs has one for each exponent j. It keeps the values of χ between calls, and so
// serves one goroutine.
type Orbit struct {
	Chi       *dirichlet.Character
	Exponents []int // prime to the order

	work  *work
	rough *rough
}

// A DiscPlan is a way to L(χ^j, k) at some positive k, of either parity, for each exponent of an Orbit.
type DiscPlan struct {
	job.Cost
	Run func(j job.Job) ([][]ball.Ball, error) // by k
}

// Release drops the values of χ.
func (o *Orbit) Release() { o.work, o.rough = nil, nil }

// start is the work of a stage that is estimated at so many seconds.
func (o *Orbit) start(j job.Job, seconds float64) *work {
	if o.work == nil {
		o.work = newWork(j, problem{Chi: o.Chi}, 0)
		o.rough = newRough(o.work)
	}
	o.work.Job, o.work.expected = j, seconds
	return o.work
}

// Prec is a precision at which sums over the classes keep so many bits.
func (o *Orbit) Prec(bits int) ball.Prec {
	return ball.Prec(bits + 2*bitLength(uint64(o.Chi.Order())) + 16)
}

// Roots are the values of χ, by class.
func (o *Orbit) Roots(j job.Job, prec ball.Prec) ball.Roots {
	order := o.Chi.Order()
	return prec.Roots(j, order, min(order, max(int(arith.Isqrt(uint64(order))), 4*len(o.Exponents))))
}

func (o *Orbit) conjugates(j job.Job, seconds float64, prec ball.Prec) *conjugates {
	return &conjugates{o.start(j, seconds), prec, o.Exponents, o.Roots(j, prec)}
}

// TwistCost estimates Twist for so many lists.
func (o *Orbit) TwistCost(j job.Job, bits, lists int) job.Cost {
	order, count, prec := float64(o.Chi.Order()), float64(len(o.Exponents)), float64(o.Prec(bits))
	dots, bluestein := transformSeconds(j, problem{Chi: o.Chi}, count, prec)
	cost := job.Cost{
		Seconds: (min(order, 2*math.Sqrt(order)+4*count)+10)*ballSeconds(prec) + float64(lists)*min(dots, bluestein),
		Bytes:   (order + count) * float64(lists+2) * (ballBytes + cyclo.IntBytes(prec)),
	}
	if bluestein < dots {
		cost.Bytes += cyclo.ProductCost(j, 2*o.Chi.Order(), 2*prec).Bytes + order*16*cyclo.IntBytes(prec)
	}
	return cost
}

// Twist turns each list of u sums by class into Σ_c sums[c]·z^(cj), for each exponent j.
func (o *Orbit) Twist(j job.Job, bits int, lists [][]ball.Ball) ([][]ball.Ball, error) {
	return o.conjugates(j, o.TwistCost(j, bits, len(lists)).Seconds, o.Prec(bits)).twistAll(lists)
}

func (c *conjugates) twistAll(lists [][]ball.Ball) (twisted [][]ball.Ball, err error) {
	twisted = make([][]ball.Ball, len(lists))
	for i := 0; i < len(lists) && err == nil; i++ {
		twisted[i], err = c.twist(lists[i])
	}
	return twisted, err
}

// RootNumbersCost estimates RootNumbers.
func (o *Orbit) RootNumbersCost(j job.Job, bits int) job.Cost {
	if o.Chi.Order() <= 2 {
		return job.Cost{}
	}
	return rootNumberCost(j, problem{Chi: o.Chi}, bits).Plus(o.TwistCost(j, bits, 1)).Plus(o.seriesCheckCost(1))
}

// RootNumbers are the ε(χ^j), to about 2^−bits, checked in float64.
func (o *Orbit) RootNumbers(j job.Job, bits int) ([]ball.Ball, error) {
	epsilons, err := o.conjugates(j, o.RootNumbersCost(j, bits).Seconds, o.Prec(bits+2*thetaMargin+64)).rootNumbers(bits)
	if err != nil {
		return nil, err
	}
	return epsilons, o.checkRootNumbers(epsilons)
}

func (o *Orbit) checkRootNumbers(epsilons []ball.Ball) error {
	for i := 0; i < len(epsilons); i += o.checkStride() {
		want, err := o.rough.rootNumber(o.Exponents[i])
		if err != nil {
			return err
		}
		if !isNear(epsilons[i], want, checkTolerance) {
			return fault.Check("character %s to the power %d: the root number is %.6g, but %.6g in floating point; please report this",
				o.Chi.Label(), o.Exponents[i], epsilons[i].Complex(), want)
		}
	}
	return nil
}

// Euler is the Euler product, to about 2^−bits.
func (o *Orbit) Euler(j job.Job, k arith.Weight, bits int) (DiscPlan, error) {
	if k == 1 {
		return DiscPlan{}, fault.Input("the euler method converges too slowly at s = 0 and 1: use approx")
	}
	e, err := eulerTo(problem{o.Chi, k}, bits+2)
	if err != nil {
		return DiscPlan{}, err
	}
	e.count = float64(len(o.Exponents))
	cost := e.seriesCost(j).Plus(o.TwistCost(j, e.scale, 1))
	return DiscPlan{cost, func(j job.Job) ([][]ball.Ball, error) {
		j.Explain("euler: L(χ, %d) from the primes up to %d, at %d bits", k, e.cutoff, e.scale)
		values, err := e.series(o.conjugates(j, cost.Seconds, o.Prec(e.scale)))
		return [][]ball.Ball{values}, err
	}}, nil
}

// checkStride is 1 if every exponent can be checked by a series of √F terms within maxCheckSeconds.
// Otherwise only every so many are.
func (o *Orbit) checkStride() int {
	return int(float64(len(o.Exponents))*o.twistedSeconds()/maxCheckSeconds) + 1
}

// twistedSeconds is the cost of roughSum.twisted.
func (o *Orbit) twistedSeconds() float64 {
	return min(float64(o.Chi.Order()), float64(checkTerms(problem{Chi: o.Chi}, 1))) * checkRootSeconds
}

func (o *Orbit) seriesCheckCost(series float64) job.Cost {
	checked := float64(len(o.Exponents) / o.checkStride())
	q := problem{Chi: o.Chi}
	far := max(0, float64(checkTerms(q, 1))-dirichlet.MaxSieved) * farClassSeconds(o.Chi)
	return job.Cost{Seconds: series * (roughSumSeconds(q) + far + 2*checked*o.twistedSeconds())}
}

// checkCutoff is where the Euler product of the check stops: sooner for a long list.
func (o *Orbit) checkCutoff() float64 {
	return max(checkPrimes/float64(len(o.Exponents)), fewCheckPrimes)
}

// CheckCost estimates Check.
func (o *Orbit) CheckCost(k arith.Weight) job.Cost {
	if k == 1 {
		return o.seriesCheckCost(float64(min(o.Chi.Order(), 3)))
	}
	primes := primeCount(min(o.checkCutoff(), math.Pow(checkTolerance, 1/float64(1-k))))
	return job.Cost{Seconds: float64(len(o.Exponents)) * (primes + 4) * 2 * checkRootSeconds}
}

// Check compares discs of the L(χ^j, k) with values in float64.
func (o *Orbit) Check(j job.Job, k arith.Weight, values []ball.Ball) error {
	o.start(j.Quiet(), 1)
	stride := 1
	if k == 1 {
		stride = o.checkStride()
	}
	for i := 0; i < len(values); i += stride {
		want, tolerance, err := o.rough.value(k, o.Exponents[i], o.checkCutoff())
		if err != nil {
			return err
		}
		if !isNear(values[i], want, tolerance) {
			return fault.Check("character %s to the power %d: L(χ, %d) is %.6g, but %.6g in floating point; please report this",
				o.Chi.Label(), o.Exponents[i], k, values[i].Complex(), want)
		}
	}
	return j.Err()
}

func isNear(x ball.Ball, want complex128, tolerance float64) bool {
	return cmplx.Abs(x.Complex()-want) <= tolerance+math.Exp2(x.Log2Radius())
}
