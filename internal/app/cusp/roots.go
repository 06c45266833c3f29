package cusp

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// The roots are found by exact signs alone. The polynomial is irreducible of degree at least 2, so it is
// not 0 at any fraction.

// maxGridBits bounds the search for the roots. At every weight they are apart on a far coarser grid.
const maxGridBits = 17

// A root is the only root of its polynomial between left/2^scale and (left + 1)/2^scale.
type root struct {
	polynomial row
	left       *big.Int
	scale      int
}

// isolate finds the index-th root from the left, counting from 0, if all d roots are real and below
// 2^sizeBits in size. It halves a grid until the sign changes d times, which proves both.
func isolate(j job.Job, polynomial row, sizeBits, index int) (root, error) {
	d := len(polynomial) - 1
	for gridBits := 1; gridBits <= maxGridBits; gridBits += 2 {
		var roots []root
		r, half := root{polynomial: polynomial, scale: gridBits - sizeBits}, int64(1)<<gridBits
		before := r.value(j, big.NewInt(-half), r.scale).Sign()
		for x := -half; x < half && j.Err() == nil; x++ {
			sign := r.value(j, big.NewInt(x+1), r.scale).Sign()
			if sign != before {
				r.left = big.NewInt(x)
				roots = append(roots, r)
			}
			before = sign
		}
		if len(roots) == d {
			return roots[index], nil
		}
	}
	if err := j.Err(); err != nil {
		return root{}, err
	}
	return root{}, fault.Check("the polynomial of a does not show %d real roots within Deligne's bound; please report this", d)
}

// value is the polynomial at x/2^scale, times a power of 2 that depends only on the scale.
func (r root) value(j job.Job, x *big.Int, scale int) *big.Int {
	if scale < 0 {
		x, scale = new(big.Int).Lsh(x, uint(-scale)), 0
	}
	sum, term, long, d := new(big.Int), new(big.Int), bigmath.For(j), len(r.polynomial)-1
	for degree := d; degree >= 0; degree-- {
		sum.Add(long.Mul(sum, sum, x), term.Lsh(r.polynomial[degree], uint(scale*(d-degree))))
	}
	return sum
}

// refine narrows the interval until its scale is at least the given one (Abbott's method). It cuts the
// interval into 2^step parts, and tries the part in which the secant is 0. The step doubles if the sign
// changes in that part, and halves if not. With two parts, the root is simply in the other.
func (r root) refine(j job.Job, scale int) (root, error) {
	one := big.NewInt(1)
	for step := 2; r.scale < scale && j.Err() == nil; {
		step = min(step, scale-r.scale)
		low, high := r.value(j, r.left, r.scale), r.value(j, new(big.Int).Add(r.left, one), r.scale)
		low.Abs(low)
		high.Add(high.Abs(high), low)
		drop := uint(max(high.BitLen()-step-16, 0)) // the guess needs only the leading bits
		part, _ := bigmath.QuoRem(low.Lsh(low.Rsh(low, drop), uint(step)), high.Add(high.Rsh(high, drop), one))
		left := new(big.Int).Lsh(r.left, uint(step))
		left.Add(left, part)
		finer := r.scale + step
		switch {
		case r.value(j, left, finer).Sign() != r.value(j, new(big.Int).Add(left, one), finer).Sign():
			r.left, r.scale, step = left, finer, 2*step
		case step == 1:
			r.left, r.scale = left.Xor(left, one), finer
		default:
			step /= 2
		}
	}
	return r, j.Err()
}

func (r root) ball() ball.Ball { return ball.Fixed(r.left, r.scale, 1) }
