package hurwitz

import (
	"cmp"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/table/route"
)

// The division is long division, with digits that are blocks of B coefficients. Block b of the
// quotient Q is that of the numerator, less what θ times the earlier blocks puts there, times
// 1/θ mod q^B. So P blocks take about P² + 2P transforms of length 2B, in only four buffers.
const (
	buffers             = 4
	minBlock, maxBlocks = 64, 64
)

func divisionWords(terms, block int) int { return terms + buffers*2*block }

func divisionCost(j job.Job, terms, block int) job.Cost {
	blocks, bytes := float64(route.CeilDiv(terms, block)), 8*float64(divisionWords(terms, block))
	const (
		forReciprocal = 6
		withPasses    = 1.5 // a transform comes with half a product, and a pass over its words
	)
	return job.Cost{
		Seconds: (blocks*(blocks+2)+forReciprocal)*withPasses*ntt.Seconds(j.Kernel, 2*block) + bytes*route.PerFreshByte,
		Bytes:   bytes,
	}
}

// setTheta sets dst to the coefficients of θ from q^first on.
func setTheta(j job.Job, dst []uint64, first int) error {
	return route.InBlocks(j, len(dst), route.PassWords, func(from, to int) {
		clear(dst[from:to])
		for s := int(arith.Isqrt(uint64(first + to - 1))); s >= 0 && s*s >= first+from; s-- {
			dst[s*s-first] = uint64(min(s+1, 2))
		}
	})
}

// A division is the transforms that divide by θ, and their buffers. A step fails only when the
// job is cancelled, and then the next ones return at once; so they are chained without a test between.
type division struct {
	ntt.Transform
	job                             job.Job
	block                           int
	reciprocal, sum, theta, earlier []uint64
}

// divideByTheta replaces a series of any words by its quotient modulo ntt.Prime(0).
func divideByTheta(j job.Job, arena *route.Arena, series []uint64, block int) error {
	take := func() []uint64 { return arena.Take(2 * block) }
	d := division{job: j, reciprocal: take(), sum: take(), theta: take(), earlier: take()}
	if err := d.prepare(block); err != nil {
		return err
	}
	for from := 0; from < len(series); from += block {
		own := series[from:min(from+block, len(series))]
		if err := d.subtractEarlier(own, series[:from]); err != nil {
			return err
		}
		if err := d.timesReciprocal(own); err != nil {
			return err
		}
		done := float64(from+len(own)) / float64(len(series))
		j.Reach(done * (done + 1) / 2)
	}
	return nil
}

// prepare finds the transform of 1/θ mod q^block. With B terms of it, one step of the long division
// of 1 gives the next B; that is Newton's iteration, in the buffers at hand.
func (d *division) prepare(block int) error {
	known := d.sum[block:] // shorter blocks leave this half alone
	clear(known)
	if err := setTheta(d.job, d.theta[:minBlock], 0); err != nil {
		return err
	}
	start, err := ntt.Reciprocal(d.job.Quiet(), ntt.Prime(0), d.theta[:minBlock], minBlock)
	copy(known, start)
	for d.block = minBlock; err == nil; d.block *= 2 {
		d.Transform = ntt.New(d.job, ntt.Prime(0), 2*d.block)
		err = d.Forward(d.reciprocal, known[:d.block])
		if d.block == block {
			break
		}
		next := known[d.block : 2*d.block]
		err = cmp.Or(err, d.subtractEarlier(next, known[:d.block]), d.timesReciprocal(next))
	}
	return err
}

// subtractEarlier takes from a block the terms of θ·quotient, for the quotient so far.
func (d *division) subtractEarlier(own, quotient []uint64) error {
	if len(quotient) == 0 {
		return nil
	}
	// An earlier block reaches this one through 2B terms of θ. The upper half of their cyclic
	// product is what lands here, and what wraps around spoils only the lower half.
	multiply := d.Mul
	for from := 0; from < len(quotient); from, multiply = from+d.block, d.MulAdd {
		err := cmp.Or(setTheta(d.job, d.theta[:d.Size], len(quotient)-from-d.block), d.Forward(d.theta, d.theta[:d.Size]),
			d.Forward(d.earlier, quotient[from:][:d.block]), multiply(d.sum, d.theta, d.earlier))
		if err != nil {
			return err
		}
	}
	if err := d.Inverse(d.sum); err != nil {
		return err
	}
	p := ntt.Prime(0)
	return route.InBlocks(d.job, len(own), route.PassWords, func(from, to int) {
		for i, term := range d.sum[d.block:][from:to] {
			own[from+i] += p - term
		}
	})
}

func (d *division) timesReciprocal(own []uint64) error {
	err := cmp.Or(d.Forward(d.sum, own), d.Mul(d.sum, d.sum, d.reciprocal), d.Inverse(d.sum))
	if err != nil {
		return err
	}
	return route.InBlocks(d.job, len(own), route.PassWords, func(from, to int) { copy(own[from:to], d.sum[from:]) })
}
