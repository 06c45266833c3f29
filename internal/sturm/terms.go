package sturm

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/residue"
)

// terms holds the fractions 1/n^k of a series, within 2 in the last place, so that the vector kernels
// can add them. Each is cut into limbs of 32 bits, and a plane is eight successive limbs, one to a lane.
// The signed sum of a run's limbs is far below the ring's prime, so its residue gives it exactly.
type terms struct {
	k      arith.Weight
	planes int // after the point
	ring   *residue.Ring
	runs   []run
}

// A run is some successive terms. Its planes go from the lowest up, as far as its first term reaches.
type run struct {
	n      []uint32
	planes []residue.LinearForm
}

const (
	limbBits  = 32
	planeBits = limbBits * residue.Lanes
	runLength = 512 // a run then fits the second-level cache
)

// planesFor is the planes after the point that an integer below 2^b needs.
func planesFor(b int) int { return (b+guardBits)/planeBits + 1 }

func newTerms(j job.Job, k arith.Weight, b int) (*terms, error) {
	var list []uint32
	for n := range lastTerm(k, b) + 1 {
		if !slices.ContainsFunc(sievingPrimes, func(p uint64) bool { return n%uint32(p) == 0 }) {
			list = append(list, n)
		}
	}
	uniform := residue.NewUniform(j.Kernel, residue.Primes(0, 1)[0])
	t := &terms{k: k, planes: planesFor(b), ring: uniform.Ring}
	for n := range slices.Chunk(list, runLength) {
		t.runs = append(t.runs, run{n: n})
	}
	return t, j.For(len(t.runs), func(_, at int) error {
		r, inverse := &t.runs[at], bigmath.InversePower{Engine: bigmath.For(j.WithThreads(1))}
		var term big.Int
		var limbs [][]uint64 // for each plane, those of each term
		for i, n := range r.n {
			inverse.Set(&term, uint64(n), uint64(k), t.planes*planeBits)
			for w, word := range term.Bits() {
				plane, lane := 2*w/residue.Lanes, 2*w%residue.Lanes
				if plane == len(limbs) {
					limbs = append(limbs, make([]uint64, len(r.n)*residue.Lanes))
				}
				limbs[plane][i*residue.Lanes+lane], limbs[plane][i*residue.Lanes+lane+1] = uint64(uint32(word)), uint64(word>>limbBits)
			}
		}
		residues := residue.MakeVecs(len(r.n))
		for _, plane := range limbs {
			uniform.SetAll(residues, plane)
			r.planes = append(r.planes, t.ring.NewLinearForm(residues))
		}
		return nil
	})
}

// sums returns Σ χ_D(n)/n^k for each D, as closely as its valueBits b need, times 2^(planeBits·planesFor(b)).
func (t *terms) sums(j job.Job, ds []arith.Discriminant) ([]*big.Int, error) {
	type partial struct {
		chi   []int8 // one period
		last  uint32
		limbs []int64
	}
	partials, p := make([]partial, len(ds)), t.ring.Moduli()[0]
	for i, d := range ds {
		b := valueBits(d, t.k)
		partials[i] = partial{make([]int8, d.Abs()), lastTerm(t.k, b), make([]int64, (planesFor(b)+1)*residue.Lanes)}
		if err := arith.FillCharacter(j.Quiet(), partials[i].chi, d); err != nil {
			return nil, err
		}
	}
	signs := make([]uint64, runLength) // χ_D(n) modulo p
	for _, r := range t.runs {
		for _, s := range partials {
			surplus := t.planes + 1 - len(s.limbs)/residue.Lanes // low planes that this sum does not need
			if r.n[0] > s.last || surplus >= len(r.planes) {
				continue
			}
			count, _ := slices.BinarySearch(r.n, s.last+1)
			length := uint32(len(s.chi))
			start := r.n[0] / length * length // of the period that has n
			for i, n := range r.n[:count] {
				for n-start >= length {
					start += length
				}
				chi := int64(s.chi[n-start])
				signs[i] = uint64(chi) + p&uint64(chi>>1)
			}
			for i, plane := range r.planes[surplus:] {
				for lane, sum := range t.ring.Get(plane.At(signs[:count])) {
					s.limbs[i*residue.Lanes+lane] += int64(sum - p&uint64(int64(p/2-sum)>>63))
				}
			}
		}
	}
	sums := make([]*big.Int, len(ds))
	for i, s := range partials {
		sums[i] = fromLimbs(s.limbs)
	}
	return sums, nil
}

// fromLimbs is Σ limbs[i]·2^(32i), which must be positive and fit in so many limbs.
func fromLimbs(limbs []int64) *big.Int {
	words, carry := make([]big.Word, len(limbs)/2), int64(0)
	for i, limb := range limbs {
		carry += limb
		words[i/2] |= big.Word(uint32(carry)) << (i % 2 * limbBits)
		carry >>= limbBits
	}
	return new(big.Int).SetBits(words)
}
