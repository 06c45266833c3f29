package brackets

import (
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// MaxJointWeight is the greatest k of a joint sum. There the moments of one ring take some 16 MB.
const MaxJointWeight = 2000

// A Joint is the plan of the values at one D and many weights.
type Joint struct {
	job.Cost
	Run func(job.Job) ([]*big.Rat, error)
}

// JointPlan finds L(χ_D, 1−k) at rising weights k ≥ 2 that fit a fundamental D, all from one sieve. It
// reports false if there are no weights, if they are too great, if a value may have a denominator, or if
// the sums are too short to be worth sharing.
func (e *Engine) JointPlan(j job.Job, d arith.Discriminant, ks []arith.Weight) (plan Joint, ok bool) {
	if len(ks) == 0 || ks[len(ks)-1] > MaxJointWeight || d.Abs() <= 2*uint64(ks[len(ks)-1])+4 {
		return plan, false
	}
	last := ks[len(ks)-1]
	if sumStage(forms.BaseFamily(last).Shape(last).WeightedWork(d.Abs())).perRing < leastSharedPart*closedWeightsSeconds(float64(last)) {
		return plan, false
	}
	p := jointPlanner{query: query{Engine: e, Job: j, d: d}, ks: ks, splits: make([][]split, len(ks))}
	best := p.cheapest(forms.BaseFamily(ks[0]), closedForm)
	for _, family := range forms.Families(ks[0]) {
		if family.Factor(d) != 0 {
			if next := p.cheapest(family, solvedNow); job.Better(next.Cost, best.Cost) {
				best = next
			}
		}
	}
	plan.Cost = best.Cost
	plan.Run = func(j job.Job) ([]*big.Rat, error) { return best.sums.run(j, best.group, best.share) }
	return plan, true
}

// A jointPlanner shares each value's bits between its Euler product and the rings.
type jointPlanner struct {
	query  // but for its weight
	ks     []arith.Weight
	splits [][]split // for each weight, from ringSplits
}

// A jointChoice is a joint sum with the arguments of its run, and its estimate.
type jointChoice struct {
	job.Cost
	sums  jointSum
	group int
	share float64
}

func (p *jointPlanner) at(i int) query {
	q := p.query
	q.k = p.ks[i]
	return q
}

// ringSplits lists the least cutoff for each number of whole rings, by rising cutoff. It ends before the
// first product that takes more than so many seconds.
func (q query) ringSplits(seconds float64) (splits []split) {
	last := math.MaxInt
	for cutoff := uint64(euler.CheckCutoff); cutoff < euler.MaxCutoff/2 && last > residue.Lanes; cutoff += cutoff / 4 {
		primes := crt.PrimesFor(q.radiusBits(cutoff))
		primes += -primes & (residue.Lanes - 1)
		if primes == last {
			continue
		}
		cost := q.productCost(cutoff)
		if len(splits) > 0 && cost.Seconds > seconds {
			break
		}
		splits, last = append(splits, split{cutoff, primes, cost.Plus(crtCost(primes))}), primes
	}
	return splits
}

// cheapest finds the best joint sum of one family. A ring costs most for its greatest weight, and little
// for each further one. So the weights choose by that small cost, under a limit on the primes that falls
// for as long as that gains.
func (p *jointPlanner) cheapest(family forms.Family, from source) (best jointChoice) {
	sums, prepare := make(jointSum, len(p.ks)), make([]stage, len(p.ks))
	for i, k := range p.ks {
		sums[i] = sum{query: p.at(i), formula: formula{k: k, family: family, source: from}}
		prepare[i] = sums[i].formula.prepareStage(1)
		prepare[i].perRing += callsPerMomentBracket * float64(sums[i].formula.shape().Brackets()) * perCall
	}
	shapes, works := sums.shapes(), make([]forms.Work, len(sums))
	workFrom := func(first int) forms.Work {
		if works[first].Calls == 0 {
			works[first] = forms.MomentsWork(shapes[first:], family.Index(p.d))
		}
		return works[first]
	}
	ringCost, whole := p.Kernel.Cost(residue.Lanes), sumStage(workFrom(0))
	for i, s := range sums {
		if p.splits[i] == nil { // the closed form comes first, and no product is worth two of its rings
			p.splits[i] = s.ringSplits(2 * ringCost * (whole.perRing + prepare[i].perRing))
		}
	}
	further := (whole.perRing - sumStage(workFrom(len(sums)-1)).perRing) / float64(len(sums))

	best.Seconds = math.Inf(1)
	for limit := math.MaxInt; ; limit = sums[len(sums)-1].primes * 15 / 16 {
		next, least := jointChoice{}, 0
		for i := range sums {
			own, ok := chooseSplit(p.splits[i], least, limit, ringCost*(further+prepare[i].perRing))
			if !ok {
				return best
			}
			least = max(least, own.primes)
			sums[i].cutoff, sums[i].primes = own.cutoff, least
			next.Seconds += own.cost.Seconds + prepare[i].seconds(p.Kernel, least)
			next.Bytes = max(next.Bytes, own.cost.Bytes*float64(min(p.Threads, len(sums))))
		}
		rings, ringBytes := sums.rings(), workFrom(0).RowBytes()
		next.group = min(rings, max(int(cacheBytes/ringBytes), 1))
		seconds := whole.once * math.Ceil(float64(rings)/float64(next.group))
		for ring := range rings {
			seconds += ringCost * sumStage(workFrom(sums.firstIn(ring))).perRing
		}
		next.Seconds += seconds
		if next.Seconds >= best.Seconds {
			return best
		}
		next.sums, next.share = slices.Clone(sums), seconds/next.Seconds
		next.Bytes += workFrom(0).Bytes(next.group, p.Threads) + float64(next.group+p.Threads)*ringBytes + sums.keptBytes(p.Threads)
		best = next
	}
}

// chooseSplit is the cheapest split with at most limit primes, if a ring takes so many seconds and the
// sum has at least so many primes anyway.
func chooseSplit(splits []split, least, limit int, perRing float64) (best split, ok bool) {
	seconds := func(s split) float64 { return s.cost.Seconds + perRing*float64(max(s.primes, least)/residue.Lanes) }
	for _, s := range splits {
		if s.primes <= limit && (!ok || seconds(s) < seconds(best)) {
			best, ok = s, true
		}
	}
	return best, ok
}

// keptBytes is about the memory of the residues, the values and the coefficients.
func (sums jointSum) keptBytes(threads int) float64 {
	var values, coefficients float64
	for _, s := range sums {
		values += 8*float64(s.primes) + float64(s.radiusBits(euler.CheckCutoff))/7
		coefficients += float64(int64(s.primes/residue.Lanes) * reductionBytes(s.formula.shape().Columns))
	}
	return values + min(coefficients, cacheBytes) + sums[len(sums)-1].formula.prepareBytes(threads, threads)
}
