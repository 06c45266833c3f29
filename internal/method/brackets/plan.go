package brackets

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// radiusBits is the R for which den·L is within 2^R of the center that the cutoff gives.
func (q query) radiusBits(cutoff uint64) int {
	if q.k == 1 {
		return int(math.Ceil(lvalue.Log2Bound(q.d, 1))) + 2 // den ≤ 3
	}
	return euler.RadiusBits(q.d, q.k, cutoff)
}

// primesFor is the number of primes that a cutoff leaves to the sums.
func (q query) primesFor(cutoff uint64) int {
	primes := crt.PrimesFor(q.radiusBits(cutoff))
	return primes + -primes&(residue.LanesTogether(q.Kernel)-1) // the lanes left over cost nothing
}

// productCost is that of the Euler product up to the cutoff. At k = 1 there is none.
func (q query) productCost(cutoff uint64) job.Cost {
	if q.k == 1 {
		return job.Cost{}
	}
	return euler.CenterCost(q.Job, q.d, q.k, cutoff)
}

// A split shares a value's bits between the Euler product and the sums.
type split struct {
	cutoff uint64
	primes int
	cost   job.Cost // of the product and the Chinese remaindering
}

// cheapest picks one of the formulas, and the cutoff that best shares its work with the Euler product.
func (q query) cheapest(formulas []formula) (best sum, bestCost job.Cost) {
	sharers, fewest := q.cache.sharers(q.k), 0
	var splits []split // by rising cutoff, as far as any formula has needed them
	nextSplit := func() bool {
		next := split{cutoff: euler.CheckCutoff, primes: math.MaxInt}
		if len(splits) > 0 {
			next = splits[len(splits)-1]
			if fewest == 0 && next.primes == residue.LanesTogether(q.Kernel) {
				return false
			} else if fewest == 0 {
				fewest = q.primesFor(euler.MaxCutoff / 2)
			}
		}
		if next.primes <= fewest {
			return false
		}
		for last := next.primes; ; next.cutoff += next.cutoff / 4 {
			next.primes = q.primesFor(next.cutoff)
			if next.primes < last {
				next.cost = q.productCost(next.cutoff).Plus(crtCost(next.primes))
				splits = append(splits, next)
				return true
			}
		}
	}
	for i, f := range formulas {
		work := f.shape().WeightedWork(f.family.Index(q.d))
		sums, prepare := sumStage(work), f.prepareStage(sharers)
		own, cost := sum{query: q, formula: f}, job.Cost{Seconds: math.Inf(1)}
		for at := 0; at < len(splits) || nextSplit(); at++ {
			s := splits[at]
			seconds := s.cost.Seconds + sums.seconds(q.Kernel, s.primes) + prepare.seconds(q.Kernel, s.primes)
			if seconds < cost.Seconds {
				own.cutoff, own.primes, cost = s.cutoff, s.primes, job.Cost{Seconds: seconds, Bytes: s.cost.Bytes}
			} else if s.cost.Seconds-crtCost(s.primes).Seconds > cost.Seconds {
				break
			}
		}
		if i > 0 && cost.Seconds >= bestCost.Seconds && bestCost.Fits() {
			continue
		}
		rings := (min(own.primes, own.groupLen()) + residue.Lanes - 1) / residue.Lanes
		cost.Seconds += sums.once * float64((own.primes-1)/own.groupLen())
		cost.Bytes += work.Bytes(rings, q.Threads) + f.prepareBytes(rings, q.Threads)
		if i == 0 || job.Better(cost, bestCost) {
			best, bestCost = own, cost
		}
	}
	return best, bestCost
}

func (s sum) plan(cost job.Cost, run func(job.Job) (*big.Rat, error)) method.Plan[*big.Rat] {
	return method.Plan[*big.Rat]{Cost: cost, Siegel: s.k <= 4 && s.formula.family.N == 4, Run: run}
}
