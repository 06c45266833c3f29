package ball

import (
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// MaxDotLength is the longest axis that Grid transforms by dot products. Beyond it Bluestein's method is faster.
const MaxDotLength = 32

// Grid is the Fourier transform on a product of cyclic groups of the given lengths n_i. It replaces x by
//
//	X[b] = Σ_a x[a]·exp(2πi·Σ a_i·b_i/n_i),
//
// where a stands at the place a_0 + n_0·(a_1 + n_1·(…)). The result is checked by Σ_b X[b] = len(x)·x[0].
func (p Prec) Grid(j job.Job, x []Ball, lengths []int) error {
	want, stride := p.Mul(x[0], Int(int64(len(x)))), 1
	for _, n := range lengths {
		if err := p.transformAxis(j.Part(1/float64(len(lengths))), x, n, stride); err != nil {
			return err
		}
		stride *= n
	}
	return p.checkSum(x, want)
}

func (p Prec) checkSum(x []Ball, want Ball) error {
	if !p.Sum(x).Meets(want) {
		return fault.Check("a Fourier transform of length %d does not sum to what it must; please report this", len(x))
	}
	return nil
}

// transformAxis transforms each line of n members that lie stride apart.
func (p Prec) transformAxis(j job.Job, x []Ball, n, stride int) error {
	powers := p.Roots(j, n, int(arith.Isqrt(uint64(n))))
	roots, err := powers.All(j)
	if err != nil {
		return err
	}
	lines, inner := len(x)/n, j
	inner.Threads = max(1, j.Threads/lines)
	return j.For(lines, func(_, line int) (err error) {
		first, members := line%stride+line/stride*stride*n, make([]Ball, n)
		for i := range members {
			members[i] = x[first+i*stride]
		}
		switch {
		case n == 2:
			members[0], members[1] = p.Add(members[0], members[1]), p.Sub(members[0], members[1])
		case n <= MaxDotLength:
			vector, rootVector := p.Vector(members), p.Vector(roots)
			for i := range members {
				members[i] = p.CyclicDot(vector, rootVector, i)
			}
		default:
			members, err = p.Transform(inner, members, roots)
		}
		for i, member := range members {
			x[first+i*stride] = member
		}
		j.Advance(1 / float64(lines))
		return err
	})
}
