package brackets

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// A sum finds the integer den·L: the Euler product puts it in a short interval, and the bracket
// sums give its residues. Each checks the other, since the primes' product exceeds the interval's
// length by a spare prime: wrong residues name an integer inside it with probability below 2^−49.
type sum struct {
	query
	formula formula
	cutoff  uint64 // of the Euler product
	primes  int    // the spare one included
}

// primesFor is the number of primes that a cutoff leaves to the sums.
func (q query) primesFor(cutoff uint64) int {
	primes := crt.PrimesFor(q.radiusBits(cutoff))
	if q.Kernel != job.Portable { // the lanes left over cost nothing
		primes += -primes & (residue.Lanes - 1)
	}
	return primes
}

// sumPlan picks the cheapest of the formulas, and the cutoff that best shares its work.
func (q query) sumPlan(formulas []formula, err error) (method.Plan[*big.Rat], error) {
	if err != nil {
		return method.Plan[*big.Rat]{}, err
	}
	costs, sharers := make([]sumCost, len(formulas)), q.cache.sharers(q.k)
	for i, f := range formulas {
		costs[i] = q.cost(f, sharers)
	}
	best, bestSeconds := sum{query: q}, math.Inf(1)
	fewest, lastPrimes := q.primesFor(euler.MaxCutoff/2), math.MaxInt
	for cutoff := uint64(euler.CheckCutoff); lastPrimes > fewest; cutoff += cutoff / 2 {
		primes := q.primesFor(cutoff)
		if primes >= lastPrimes {
			continue
		}
		shared := crtSeconds(primes)
		if q.k > 1 {
			product := euler.CenterCost(q.Job, q.d, q.k, cutoff).Seconds
			if product > bestSeconds {
				break
			}
			shared += product
		}
		for i, cost := range costs {
			if seconds := shared + cost.fixed + cost.perRing*q.Kernel.Cost(primes); seconds < bestSeconds {
				best, bestSeconds = sum{q, formulas[i], cutoff, primes}, seconds
			}
		}
		lastPrimes = primes
	}
	return method.Plan[*big.Rat]{Cost: job.Cost{Seconds: bestSeconds}, Siegel: q.k <= 4 && best.formula.family.N == 4, Run: best.run}, nil
}

func (s sum) run(j job.Job) (*big.Rat, error) {
	s.Job = j
	s.describe()
	share := 0.0
	if s.k > 1 && j.Watched() {
		product := euler.CenterCost(j, s.d, s.k, s.cutoff).Seconds
		share = product / (product + s.cost(s.formula, 1).perRing*j.Kernel.Cost(s.primes))
	}
	center := new(big.Int) // at k = 1 there is no product, and only the size of L is known
	tasks := [...]func() error{
		func() (err error) {
			if s.k > 1 {
				center, err = euler.Center(j.Part(share), s.d, s.k, s.cutoff)
			}
			return err
		},
		func() error { // reading a row takes one thread, so it runs beside the product
			_, err := s.reducer(s.formula, j.Kernel)
			return err
		},
	}
	if err := j.For(len(tasks), func(_, i int) error { return tasks[i]() }); err != nil {
		return nil, err
	}
	j.Reach(share)

	// Rings are taken in groups that bound the memory; a group costs one more sieve.
	group := residue.Lanes * max(int(cacheBytes/reductionBytes(s.formula.shape().Columns)), 2*j.Threads)
	den := lvalue.Denominator(s.d, s.k)
	residues, err := crt.Gather(j.Part(1-share), 1, s.primes, group, func(j job.Job, primes []uint64, to *crt.Residues) error {
		values, err := s.sumModulo(j, s.formula, primes)
		for _, v := range values {
			to.Add(v.prime, arith.MulMod(v.value, den.Uint64(), v.prime))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	numerator, ok := residues.Nearest(0, center, s.radiusBits(s.cutoff))
	if !ok {
		return nil, fault.Check("%v fails its check at D = %d, k = %d: the sums disagree with the spare prime or the Euler product; "+
			"please report this, and try another Options.Level or Options.Method", s.formula, s.d, s.k)
	}
	j.Explain("check: passed")
	value := new(big.Rat).SetInt(numerator)
	if den.BitLen() > 1 {
		value.SetFrac(numerator, den)
	}
	return value, nil
}

// radiusBits is the R for which den·L is within 2^R of the center that the cutoff gives.
func (q query) radiusBits(cutoff uint64) int {
	if q.k == 1 {
		return int(math.Ceil(lvalue.Log2Bound(q.d, 1))) + 2 // den ≤ 3
	}
	return euler.RadiusBits(q.d, q.k, cutoff)
}

func (s sum) describe() {
	if !s.Explains() {
		return
	}
	s.describeFormula(s.formula)
	s.Explain("residues: %d primes, at least one of them spare; %s", s.primes, s.Means())
	if s.k > 1 {
		total := lvalue.Log2Bound(s.d, s.k)
		s.Explain("Euler product: primes up to %d give the top %.0f of about %.0f bits",
			s.cutoff, max(total-float64(s.radiusBits(s.cutoff)), 0), max(total, 1))
	}
}

// A residueOfL is L modulo a prime.
type residueOfL struct{ prime, value uint64 }

// sumModulo evaluates a formula modulo the primes, but for those that share a ring with an unlucky one.
func (q query) sumModulo(j job.Job, f formula, primes []uint64) ([]residueOfL, error) {
	reductions := make([]*reduction, (len(primes)+residue.Lanes-1)/residue.Lanes)
	share := 0.0
	if j.Watched() {
		share = 1 - q.cost(f, math.Inf(1)).perRing/q.cost(f, 1).perRing
	}
	err := j.For(len(reductions), func(_, i int) (err error) {
		lanes := primes[i*residue.Lanes : min((i+1)*residue.Lanes, len(primes))]
		if reductions[i], err = q.reduce(j.Context, f, j.Kernel, lanes); errors.Is(err, sturm.ErrUnlucky) {
			return nil
		}
		j.Advance(share / float64(len(reductions)))
		return err
	})
	if reductions = slices.DeleteFunc(reductions, func(r *reduction) bool { return r == nil }); err != nil || len(reductions) == 0 {
		return nil, err
	}
	rings := make([]*forms.Brackets, len(reductions))
	for i, r := range reductions {
		rings[i] = r.brackets
	}
	rows, err := forms.Sums(j.Part(1-share), rings, f.family.Index(q.d))
	if err != nil {
		return nil, err
	}
	values := make([]residueOfL, 0, len(primes))
	for i, r := range reductions {
		ring := r.brackets.Ring()
		totals := ring.Get(ring.Dot(r.coefficients, rows[i]))
		for lane, p := range ring.Moduli() {
			total := totals[lane]
			if f.factor(q.d) == 2 {
				total = arith.MulMod(total, p/2+1, p)
			}
			values = append(values, residueOfL{p, total})
		}
	}
	return values, nil
}
