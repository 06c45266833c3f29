package ball

import (
	"math/bits"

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
// where a stands at the place a_0 + n_0·(a_1 + n_1·(…)). The true values of x must be real.
// The result is checked by Σ_b X[b] = len(x)·x[0].
func (p Prec) Grid(j job.Job, x []Ball, lengths []int) error {
	want, stride := p.Mul(x[0], Int(int64(len(x)))), 1
	for axis, n := range lengths {
		transform := p.transformAxis
		if axis == 0 && n > MaxDotLength && len(x)/n%2 == 0 {
			transform = p.transformRealLines
		}
		if err := transform(j.Part(1/float64(len(lengths))), x, n, stride); err != nil {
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

// transformRealLines is transformAxis for the stride 1 and an even number of real lines. It takes two lines
// u and v at once: the transform W of u + iv gives 2U[t] = W[t] + conj W[−t] and 2iV[t] = W[t] − conj W[−t].
func (p Prec) transformRealLines(j job.Job, x []Ball, n, stride int) error {
	half := len(x) / 2
	both := make([]Ball, half)
	if err := Each(j, half, func(i int) { both[i] = p.Add(x[i], x[half+i].timesI()) }); err != nil {
		return err
	}
	if err := p.transformAxis(j, both, n, stride); err != nil {
		return err
	}
	return Each(j, half, func(i int) {
		mirror := i - i%n + (n-i%n)%n
		if i <= mirror {
			other := both[mirror].Conj()
			x[i], x[half+i] = p.Add(both[i], other).Shift(-1), p.Sub(other, both[i]).timesI().Shift(-1)
			x[mirror], x[half+mirror] = x[i].Conj(), x[half+i].Conj()
		}
	})
}

func (x Ball) timesI() Ball {
	x.re, x.im = negated(x.im), x.re
	return x
}

// transformAxis transforms each line of n members that lie stride apart.
func (p Prec) transformAxis(j job.Job, x []Ball, n, stride int) error {
	powers := (p + Prec(bits.Len(uint(n)))).Roots(j, n, int(arith.Isqrt(uint64(n))))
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
