package brackets

import (
	"errors"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// A jointSum finds L at one D and many weights, from the moments of package forms that the weights share.
// Each weight keeps its own coefficients, its own Euler product and its own spare prime.
//
// Its sums are of one family and one source, by rising weight. Their numbers of primes are whole rings, and
// never fall. So each ring serves the weights from some k on.
type jointSum []sum

// firstIn is the first of the sums that needs the ring with this number.
func (sums jointSum) firstIn(ring int) int {
	first, _ := slices.BinarySearchFunc(sums, (ring+1)*residue.Lanes, func(s sum, primes int) int { return s.primes - primes })
	return first
}

func (sums jointSum) rings() int { return sums[len(sums)-1].primes / residue.Lanes }

func (sums jointSum) shapes() []forms.Shape {
	shapes := make([]forms.Shape, len(sums))
	for i, s := range sums {
		shapes[i] = s.formula.shape()
	}
	return shapes
}

// run takes so many rings through each sieve. The sums take the given share of the time.
func (sums jointSum) run(j job.Job, group int, share float64) ([]*big.Rat, error) {
	residues := make([][]uint64, len(sums))
	for i, s := range sums {
		residues[i] = make([]uint64, s.primes)
	}
	unlucky := make([]bool, len(sums))
	for from := 0; from < sums.rings(); from += group {
		count := min(group, sums.rings()-from)
		if err := sums.sumModulo(j.Part(share*float64(count)/float64(sums.rings())), from, count, residues, unlucky); err != nil {
			return nil, err
		}
	}
	values, rest := make([]*big.Rat, len(sums)), j.Part(1-share)
	err := j.For(len(sums), func(_, i int) (err error) {
		defer rest.Advance(1 / float64(len(sums)))
		i = len(sums) - 1 - i // the longest first
		s, own := sums[i], j.Quiet().WithThreads(max(j.Threads/len(sums), 1))
		if unlucky[i] { // a single sum knows how to replace a prime
			values[i], err = s.run(own)
			return err
		}
		center, err := euler.Center(own, s.d, s.k, s.cutoff)
		if err != nil {
			return err
		}
		numerator, ok := crt.NewBasis(residue.Primes(0, s.primes)).Nearest(residues[i], center, s.radiusBits(s.cutoff))
		if !ok {
			return s.failedCheck()
		}
		values[i] = new(big.Rat).SetInt(numerator)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// sumModulo sets each weight's residues of L in count rings, from one sieve. It marks a weight as unlucky
// if one of the primes divides a denominator of its coefficients.
func (sums jointSum) sumModulo(j job.Job, from, count int, residues [][]uint64, unlucky []bool) error {
	moments, shapes := make([]*forms.Brackets, count), sums.shapes()
	for i := range moments {
		ring := residue.NewRing(j.Kernel, residue.Primes((from+i)*residue.Lanes, residue.Lanes))
		moments[i] = forms.NewMoments(ring, shapes[sums.firstIn(from+i):])
	}
	m := sums[0].formula.family.Index(sums[0].d)
	rows, err := forms.Sums(j, moments, m)
	if err != nil {
		return err
	}
	return j.For(len(sums), func(_, at int) error {
		at = len(sums) - 1 - at // the longest first
		s := sums[at]
		for i := range min(count, s.primes/residue.Lanes-from) {
			ring := moments[i].Ring()
			r, err := s.reduce(j.Quiet(), s.formula, ring.Moduli())
			if errors.Is(err, sturm.ErrUnlucky) {
				unlucky[at] = true
				return nil
			} else if err != nil {
				return err
			}
			totals := ring.Get(ring.Dot(r.coefficients, r.brackets.FromMoments(moments[i], rows[i], m)))
			for lane, p := range ring.Moduli() {
				residues[at][(from+i)*residue.Lanes+lane] = s.formula.divide(totals[lane], s.d, p)
			}
		}
		return nil
	})
}
