package cusp

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// The roots are found by exact signs alone. The polynomial is irreducible of degree at least 2, so it is
// not 0 at any fraction.

// maxHalvings bounds the search for a root. Roots as close as that would be a fault.
const maxHalvings = 512

// A root is the only root of its polynomial between left/2^scale and (left + 1)/2^scale.
type root struct {
	polynomial row
	left       *big.Int
	scale      int
}

// isolate finds the index-th root from the left, counting from 0, by bisection. The d roots must be below
// 2^sizeBits in size, and real, as the eigenvalues of a Hecke operator are.
func isolate(polynomial row, sizeBits, index int) (root, error) {
	d, one := len(polynomial)-1, big.NewInt(1)
	r, wanted := root{polynomial, big.NewInt(-1), -sizeBits}, d-index // so many roots are above the left end
	bounded := r.rootsAbove(r.left) == d && r.rootsAbove(one) == 0
	for halvings := 0; bounded && halvings < maxHalvings; halvings++ {
		// The root is between left and left + 2.
		if middle := new(big.Int).Add(r.left, one); r.rootsAbove(middle) >= wanted {
			r.left = middle
		}
		if r.rootsAbove(r.left) == wanted && r.rootsAbove(new(big.Int).Add(r.left, one)) == wanted-1 {
			return r, nil
		}
		r.left, r.scale = r.left.Lsh(r.left, 1), r.scale+1
	}
	return root{}, fault.Check("the polynomial of a does not show %d real roots within Deligne's bound; please report this", d)
}

// scaled is the polynomial P(x/2^scale), times the least power of 2 that makes it integral.
func (r root) scaled(scale int) row {
	d := len(r.polynomial) - 1
	coefficients := newRow(d + 1)
	for degree, c := range r.polynomial {
		coefficients[degree].Lsh(c, uint(max(scale*(d-degree), -scale*degree)))
	}
	return coefficients
}

// rootsAbove counts those above x/2^scale. As all roots are real, Descartes's rule gives that number
// exactly: it is the changes of sign among the Taylor coefficients there.
func (r root) rootsAbove(x *big.Int) (changes int) {
	c, term, before := r.scaled(r.scale), new(big.Int), 0
	for done := range c {
		for i := len(c) - 2; i >= done; i-- {
			c[i].Add(c[i], term.Mul(c[i+1], x))
		}
		if c[done].Sign()*before < 0 {
			changes++
		}
		before = cmp.Or(c[done].Sign(), before)
	}
	return changes
}

// value is the polynomial at x/2^scale, times a power of 2 that depends only on the scale.
func (r root) value(j job.Job, x *big.Int, scale int) *big.Int {
	sum, long := new(big.Int), bigmath.For(j)
	for _, c := range slices.Backward(r.scaled(scale)) {
		sum.Add(long.Mul(sum, sum, x), c)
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
