package eval

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// spareBits is less than the spare prime gives.
const spareBits = 49

// A sum finds the integer den·L: the Euler product puts it in a short interval, and the bracket
// sums give its residues. Each checks the other, since the primes' product exceeds the interval's
// length by a spare prime: wrong residues name an integer inside it with probability below 2^−49.
type sum struct {
	*query
	formula formula
	cutoff  uint64 // of the Euler product
	primes  int    // the spare one included
}

// primesFor is the number of primes that a cutoff leaves to the sums.
func (q *query) primesFor(cutoff uint64) int {
	primes := residue.PrimesFor(q.radiusBits(cutoff)+1) + 1
	if q.Kernel != residue.Portable { // the lanes left over cost nothing
		primes += -primes & (residue.Lanes - 1)
	}
	return primes
}

// sumPlan picks the cheapest of the formulas, and the cutoff that best shares its work.
func (q *query) sumPlan(formulas []formula) plan[*big.Rat] {
	costs, sharers := make([]sumCost, len(formulas)), q.cache.sharers(q.k)
	for i, f := range formulas {
		costs[i] = q.cost(f, sharers)
	}
	best, bestSeconds := sum{query: q}, math.Inf(1)
	fewest, lastPrimes := q.primesFor(euler.MaxCutoff/2), math.MaxInt
	for cutoff := uint64(checkCutoff); lastPrimes > fewest; cutoff += cutoff / 2 {
		primes := q.primesFor(cutoff)
		if primes >= lastPrimes {
			continue
		}
		shared := crtSeconds(primes)
		if q.k > 1 {
			product := euler.EncloseSeconds(q.eulerJob(nil), cutoff)
			if product > bestSeconds {
				break
			}
			shared += product
		}
		for i, cost := range costs {
			if seconds := shared + cost.fixed + cost.perRing*kernelCost(q.Kernel, primes); seconds < bestSeconds {
				best, bestSeconds = sum{q, formulas[i], cutoff, primes}, seconds
			}
		}
		lastPrimes = primes
	}
	return plan[*big.Rat]{seconds: bestSeconds, siegel: q.k <= 4 && best.formula.family.N == 4, run: best.run}
}

func (s sum) run(ctx context.Context, progress func(float64)) (*big.Rat, error) {
	if s.primes > residue.MaxPrimes/2 {
		return nil, fault.Input("the value is too long for bracket sums, even with --force: try a smaller k")
	}
	s.describe()
	share := 0.0
	if s.k > 1 && progress != nil {
		product := euler.EncloseSeconds(s.eulerJob(nil), s.cutoff)
		share = product / (product + s.cost(s.formula, 1).perRing*kernelCost(s.Kernel, s.primes))
	}
	var center *big.Int
	tasks := [...]func() error{
		func() (err error) {
			center, err = s.enclose(ctx, s.cutoff, stage(progress, 0, share))
			return err
		},
		func() error { // reading a row takes one thread, so it runs beside the product
			_, err := s.reducer(s.formula, s.Kernel)
			return err
		},
	}
	if err := job.For(ctx, s.Threads, len(tasks), func(_, i int) error { return tasks[i]() }); err != nil {
		return nil, err
	}
	den := arith.Denominator(s.d, s.k)
	primes, residues, err := s.residues(ctx, den.Uint64(), stage(progress, share, 1))
	if err != nil {
		return nil, err
	}

	// The integer with these residues that is nearest the center.
	basis := crt.NewBasis(primes)
	half := new(big.Int).Rsh(basis.Product(), 1)
	offset := basis.Combine(residues)
	offset.Sub(offset, center).Add(offset, half).Mod(offset, basis.Product()).Sub(offset, half)
	if radius := s.radiusBits(s.cutoff); half.BitLen() <= radius+spareBits || !withinRadius(offset, radius) {
		return nil, fault.Check("%v fails its check at D = %d, k = %d: the sums disagree with the spare prime or the Euler product; "+
			"please report this, and try another --level or --method", s.formula, s.d, s.k)
	}
	s.explain("check: passed")
	value := new(big.Rat).SetInt(offset.Add(offset, center))
	if den.BitLen() > 1 {
		value.SetFrac(offset, den)
	}
	return value, nil
}

func (s sum) describe() {
	if s.Explain == nil {
		return
	}
	s.describeFormula(s.formula)
	s.explain("residues: %d primes, at least one of them spare; %s", s.primes, describeKernel(s.Kernel, s.Threads))
	if s.k > 1 {
		total := arith.Log2Bound(s.d, s.k)
		s.explain("Euler product: primes up to %d give the top %.0f of about %.0f bits",
			s.cutoff, max(total-float64(s.radiusBits(s.cutoff)), 0), max(total, 1))
	}
}

// residues returns den·L modulo at least s.primes primes, leaving out any that divide a denominator.
func (s sum) residues(ctx context.Context, den uint64, progress func(float64)) (primes, residues []uint64, err error) {
	// Rings are taken in groups that bound the memory; a group costs one more sieve.
	group := residue.Lanes * max(int(cacheBytes/reductionBytes(s.formula.shape().Columns)), 2*s.Threads)
	for tried := 0; len(primes) < s.primes; {
		if tried > 2*s.primes+8*residue.Lanes {
			return nil, nil, fault.Check("no prime suits %v at k = %d; please report this", s.formula, s.k)
		}
		next := residue.Primes(tried, min(s.primes-len(primes), group))
		tried += len(next)
		done := func(count int) float64 { return float64(count) / float64(s.primes) }
		values, err := s.sumModulo(ctx, s.formula, next, stage(progress, done(len(primes)), done(len(primes)+len(next))))
		if err != nil {
			return nil, nil, err
		}
		for _, v := range values {
			primes, residues = append(primes, v.prime), append(residues, arith.MulMod(v.value, den, v.prime))
		}
	}
	return primes, residues, nil
}

// A residueOfL is L modulo a prime.
type residueOfL struct{ prime, value uint64 }

// sumModulo evaluates a formula modulo the primes, but for those that share a ring with an unlucky one.
func (q *query) sumModulo(ctx context.Context, f formula, primes []uint64, progress func(float64)) ([]residueOfL, error) {
	reductions := make([]*reduction, (len(primes)+residue.Lanes-1)/residue.Lanes)
	share := 0.0
	if progress != nil {
		share = 1 - q.cost(f, math.Inf(1)).perRing/q.cost(f, 1).perRing
	}
	prepared := stage(progress, 0, share)
	err := job.For(ctx, q.Threads, len(reductions), func(_, i int) (err error) {
		lanes := primes[i*residue.Lanes : min((i+1)*residue.Lanes, len(primes))]
		if reductions[i], err = q.reduce(ctx, f, q.Kernel, lanes); errors.Is(err, sturm.ErrUnlucky) {
			return nil
		}
		if prepared != nil {
			prepared(float64(i) / float64(len(reductions)))
		}
		return err
	})
	if reductions = slices.DeleteFunc(reductions, func(r *reduction) bool { return r == nil }); err != nil || len(reductions) == 0 {
		return nil, err
	}
	rings := make([]*forms.Brackets, len(reductions))
	for i, r := range reductions {
		rings[i] = r.brackets
	}
	rows, err := forms.Sums(ctx, rings, f.family.Index(q.d), q.Threads, stage(progress, share, 1))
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
