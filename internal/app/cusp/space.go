package cusp

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// MaxWeight is the limit on k. The time of the exact eigenform grows faster than k^6.
const MaxWeight arith.Weight = 200

// leastKnown is the least n up to which a space keeps e(n). The summary takes its scale from these rows.
const leastKnown = 200

// A row is e(n), or any other d integers.
type row = []*big.Int

func newRow(length int) row {
	r, integers := make(row, length), make([]big.Int, length)
	for i := range r {
		r[i] = &integers[i]
	}
	return r
}

func equalRows(a, b row) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// A space is the cusp forms of one weight. It is safe for concurrent use.
type space struct {
	k      arith.Weight
	base   forms.Family // N = 4 or T
	dim    int
	pivots []uint64

	known     []row     // e(n) for each small n, from 0 on
	log2Scale []float64 // |e_i(n)| ≤ 2^log2Scale[i]·n^(k/2 + 1/4)
	two       operator  // T_2
	three     operator  // T_3

	reductions memo[reductionKey, *reduction]
	embeddings memo[embeddingKey, *embedding]
	eigenform  atomic.Pointer[eigenform] // nil until it is needed
}

var spaces = memo[arith.Weight, *space]{most: 8}

// Dimension is that of the space, and so the number of embeddings. S_0 is the one bracket that is no cusp form.
func Dimension(k arith.Weight) int { return max(forms.BaseFamily(k).Unknowns(k)-1, 0) }

// ValidateWeight refuses a weight that has no cusp form, or is beyond the limit.
func ValidateWeight(k arith.Weight) error {
	switch {
	case k > MaxWeight:
		return fault.Input("k = %d is beyond the limit k ≤ %d for cusp forms", k, MaxWeight)
	case Dimension(k) == 0:
		return fault.Input("there is no cusp form of weight k + 1/2 in Kohnen's space at k = %d: k must be 6, or at least 8", k)
	}
	return nil
}

// spaceOf is too quick to need an estimate: a fraction of a second at the greatest k.
func spaceOf(j job.Job, k arith.Weight) (*space, error) {
	if err := ValidateWeight(k); err != nil {
		return nil, err
	}
	return spaces.get(k, func() (*space, error) { return newSpace(j.Quiet().WithThreads(1), k) })
}

func newSpace(j job.Job, k arith.Weight) (*space, error) {
	s := &space{k: k, base: forms.BaseFamily(k), dim: Dimension(k)}
	s.reductions.most, s.embeddings.most = 64, 8
	s.pivots = s.admissibles(uint64(2*s.dim + 2))[:s.dim]
	if err := s.findKnown(j, max(9*s.pivots[s.dim-1], leastKnown)); err != nil {
		return nil, err
	}
	for i := range s.dim {
		s.log2Scale = append(s.log2Scale, s.findScale(i))
	}
	s.two, s.three = s.newOperator(2), s.newOperator(3)
	return s, s.checkKnown()
}

// discriminant is (−1)^k·n.
func (s *space) discriminant(n uint64) arith.Discriminant {
	return arith.Discriminant(n) * arith.Discriminant(1-2*(s.k&1))
}

func (s *space) admissible(n uint64) bool { return s.discriminant(n)&3 < 2 }

// admissibles lists those from 1 to last.
func (s *space) admissibles(last uint64) (list []uint64) {
	for n := uint64(1); n <= last; n++ {
		if s.admissible(n) {
			list = append(list, n)
		}
	}
	return list
}

// findKnown finds e(n) up to last. The bound on e(n) comes from these rows, so they are proved without it.
// They satisfy S_j(n) = Σ e_i(n)·S_j(m_i) modulo the primes. With its denominators cleared, each S_j is
// below 2^sumBits. So if the primes' product exceeds (d + 1)·2^sumBits·max |e_i(n)|, that equation is exact.
func (s *space) findKnown(j job.Job, last uint64) error {
	k, indices := float64(s.k), s.admissibles(last)
	sumBits := int((k+0.5)*math.Log2(float64(last))+2*k+math.Log2(12*k*float64(s.dim+1))) + 1
	rowBits := int((k/2+0.25)*math.Log2(float64(last)) + k/2 + 16) // a generous guess, which is tested
	rows := forms.NewRows(s.base.Shape(s.k), indices)
	residues, err := crt.Gather(j, len(indices)*s.dim, crt.PrimesFor(sumBits+rowBits), residue.Lanes, func(j job.Job, primes []uint64, to *crt.Residues) error {
		r, err := s.reduce(j, s.base, primes)
		if r != nil {
			addResidues(to, r.ring(), slices.Concat(r.basisRows(rows, indices)...))
		}
		return err
	})
	if err != nil {
		return err
	}
	s.known = slices.Repeat([]row{newRow(s.dim)}, int(last+1))
	for at, n := range indices {
		s.known[n] = make(row, s.dim)
		for i := range s.dim {
			value, ok := residues.Nearest(at*s.dim+i, new(big.Int), rowBits)
			if !ok {
				return fault.Check("the basis of cusp forms at k = %d is not integral at n = %d; please report this", s.k, n)
			}
			s.known[n][i] = value
		}
	}
	return nil
}

// findScale is the logarithm of (5/4)·Σ_{m ≤ k} |e_i(m)|·m^−(k/2 + 1/4), raised past its rounding errors.
func (s *space) findScale(i int) float64 {
	var logs []float64
	for _, m := range s.admissibles(uint64(s.k)) {
		logs = append(logs, ball.Big(s.known[m][i]).Log2()-s.log2Growth(m))
	}
	greatest, sum := slices.Max(logs), 0.0
	for _, term := range logs {
		sum += math.Exp2(term - greatest)
	}
	return greatest + math.Log2(1.25*sum) + 1e-6
}

func (s *space) log2Growth(n uint64) float64 { return (float64(s.k)/2 + 0.25) * math.Log2(float64(n)) }

// bits bounds the length of e_i at every index from 1 to n.
func (s *space) bits(i int, n uint64) int { return int(max(s.log2Scale[i]+s.log2Growth(n), 0)) + 1 }

// mostBits bounds the length of all the e_i.
func (s *space) mostBits(n uint64) int {
	return s.bits(slices.Index(s.log2Scale, slices.Max(s.log2Scale)), max(n, 1))
}

// primesFor is the number of primes that determine e(n), with a spare one.
func (s *space) primesFor(n uint64) int { return crt.PrimesFor(s.mostBits(n)) }
