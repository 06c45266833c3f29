package brackets

import (
	"errors"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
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

// groupLen is the most primes that share one sieve. Their coefficients are in memory together.
func (s sum) groupLen() int {
	return residue.Lanes * max(int(cacheBytes/reductionBytes(s.formula.shape().Columns)), 2*s.Threads)
}

// stages returns the estimated seconds of preparing the formula in so many primes, and of its sums.
func (q query) stages(f formula, primes int) (prepare, sums float64) {
	return f.prepareStage(1).seconds(q.Kernel, primes), sumStage(f.shape().WeightedWork(f.family.Index(q.d))).seconds(q.Kernel, primes)
}

func (s sum) run(j job.Job) (*big.Rat, error) {
	s.Job = j
	s.describe()
	share := 0.0
	if j.Watched() {
		product := s.productCost(s.cutoff).Seconds
		prepare, sums := s.stages(s.formula, s.primes)
		share = product / (product + prepare + sums)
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
	both := j
	if s.primes <= residue.Lanes && s.cutoff == euler.CheckCutoff { // waking a thread would take longer
		both = j.WithThreads(1)
	}
	if err := both.For(len(tasks), func(_, i int) error { return tasks[i]() }); err != nil {
		return nil, err
	}
	j.Reach(share)

	den := lvalue.Denominator(s.d, s.k)
	residues, err := crt.Gather(j.Part(1-share), 1, s.primes, s.groupLen(), func(j job.Job, primes []uint64, to *crt.Residues) error {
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
		return nil, s.failedCheck()
	}
	j.Explain("check: passed")
	value := new(big.Rat).SetInt(numerator)
	if den.BitLen() > 1 {
		value.SetFrac(numerator, den)
	}
	return value, nil
}

func (s sum) failedCheck() error {
	return fault.Check("%v fails its check at D = %d, k = %d: the sums disagree with the spare prime or the Euler product; "+
		"please report this, and try another Options.Level or Options.Method", s.formula, s.d, s.k)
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

// sumModulo evaluates a formula modulo the primes. It leaves out the whole ring of an unlucky prime,
// one that divides a denominator of the coefficients.
func (q query) sumModulo(j job.Job, f formula, primes []uint64) ([]residueOfL, error) {
	reductions := make([]*reduction, (len(primes)+residue.Lanes-1)/residue.Lanes)
	share := 0.0
	if j.Watched() {
		prepare, sums := q.stages(f, len(primes))
		share = prepare / (prepare + sums)
	}
	err := j.For(len(reductions), func(_, i int) (err error) {
		lanes := primes[i*residue.Lanes : min((i+1)*residue.Lanes, len(primes))]
		part := j.Part(share / float64(len(reductions)))
		defer part.Reach(1)
		reductions[i], err = q.reduce(part, f, lanes)
		if errors.Is(err, sturm.ErrUnlucky) {
			return nil
		}
		return err
	})
	reductions = slices.DeleteFunc(reductions, func(r *reduction) bool { return r == nil })
	if err != nil || len(reductions) == 0 {
		return nil, err
	}
	rings := make([]*forms.Brackets, len(reductions))
	for i, r := range reductions {
		rings[i] = r.weighted
	}
	rows, err := forms.Sums(j.Part(1-share), rings, f.family.Index(q.d))
	if err != nil {
		return nil, err
	}
	values := make([]residueOfL, 0, len(primes))
	for i, r := range reductions {
		ring := r.brackets.Ring()
		totals := ring.Get(rows[i][0])
		for lane, p := range ring.Moduli() {
			values = append(values, residueOfL{p, f.divide(totals[lane], q.d, p)})
		}
	}
	return values, nil
}
