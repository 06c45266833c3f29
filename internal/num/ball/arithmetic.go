package ball

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Add is x + y.
func (p Prec) Add(x, y Ball) Ball {
	switch {
	case x.isZero():
		return y.Widen(x.radius)
	case y.isZero():
		return x.Widen(y.radius)
	}
	top := max(x.exp+x.bits(), y.exp+y.bits())
	exp := max(min(x.exp, y.exp), top-int(p))
	sum := newScratch()
	defer sum.release()
	radius := logSum(sum.addAt(x, exp), sum.addAt(y, exp))
	re, im := sum.owned()
	return newBall(re, im, exp, radius)
}

// Sum is the sum of a list that is not empty.
func (p Prec) Sum(list []Ball) Ball {
	var sum productSum
	top, radius := math.MinInt/2, exactly()
	for _, x := range list {
		top = max(top, x.exp+x.bits())
	}
	for _, x := range list {
		radius = max(radius, sum.addAt(x, top-int(p)))
	}
	return newBall(&sum.re, &sum.im, top-int(p), logProduct(radius, math.Log2(float64(len(list)))))
}

// Sub is x − y.
func (p Prec) Sub(x, y Ball) Ball { return p.Add(x, y.Neg()) }

// Mul is x·y.
func (p Prec) Mul(x, y Ball) Ball {
	x, y = (p + 64).Round(x), (p + 64).Round(y)
	sum := newScratch()
	defer sum.release()
	sum.add(x.re, x.im, y.re, y.im)
	return sum.rounded(p, x.exp+y.exp, productRadius(x.size, x.radius, y.size, y.radius))
}

// productRadius bounds |x|·s + r·(|y| + s) for the radii r of x and s of y.
func productRadius(xSize, r, ySize, s float64) float64 {
	return logSum(logProduct(xSize, s), logProduct(r, logSum(ySize, s)))
}

// productSum is an exact sum of products of Gaussian integers.
type productSum struct{ re, im, product big.Int }

func (s *productSum) add(a, b, c, d *big.Int) { // (a + bi)(c + di)
	s.re.Add(&s.re, bigmath.Mul(&s.product, a, c))
	if d.Sign() != 0 {
		s.im.Add(&s.im, bigmath.Mul(&s.product, a, d))
	}
	if b.Sign() != 0 {
		s.re.Sub(&s.re, bigmath.Mul(&s.product, b, d))
		s.im.Add(&s.im, bigmath.Mul(&s.product, b, c))
	}
}

// rounded is the ball of centre s·2^exp, to p bits. It changes s.
func (s *productSum) rounded(p Prec, exp int, radius float64) Ball {
	if excess := max(s.re.BitLen(), s.im.BitLen()) - int(p); excess > 0 {
		s.re.Rsh(&s.re, uint(excess))
		s.im.Rsh(&s.im, uint(excess))
		exp += excess
		radius = logSum(radius, float64(exp)+0.5)
	}
	re, im := s.owned()
	return newBall(re, im, exp, radius)
}

// addAt adds the centre of x over 2^exp, rounded down. It returns the radius of x with that rounding.
func (s *productSum) addAt(x Ball, exp int) (radius float64) {
	s.re.Add(&s.re, bigmath.Shift(&s.product, x.re, x.exp-exp))
	s.im.Add(&s.im, bigmath.Shift(&s.product, x.im, x.exp-exp))
	if exp > x.exp && !x.isZero() {
		return logSum(x.radius, float64(exp)+0.5)
	}
	return x.radius
}

// QuoInt is x/n, for n > 0.
func (p Prec) QuoInt(x Ball, n uint64) Ball {
	return p.quoExact(x, new(big.Int).SetUint64(n), 0, logProduct(x.radius, -math.Log2(float64(n))))
}

// quoExact divides the centre of x by divisor·2^exp > 0. The radius of the result is the given
// radius plus the error of rounding.
func (p Prec) quoExact(x Ball, divisor *big.Int, exp int, radius float64) Ball {
	shift := max(0, int(p)+divisor.BitLen()-x.bits())
	part := func(n *big.Int) *big.Int {
		if n.Sign() == 0 {
			return zero
		}
		scaled := new(big.Int).Lsh(n, uint(shift))
		q, _ := bigmath.QuoRem(scaled.Abs(scaled), divisor)
		if n.Sign() < 0 {
			q.Neg(q)
		}
		return q
	}
	exp = x.exp - shift - exp
	return newBall(part(x.re), part(x.im), exp, logSum(radius, float64(exp)+0.5))
}

// Inv is 1/x. Its radius is infinite if x comes near 0.
func (p Prec) Inv(x Ball) Ball {
	x = (p + 64).Round(x)
	lower := x.size - 0.01
	clearOfZero := x.radius < lower-1 // false for a NaN too
	if !clearOfZero {
		return unknown()
	}
	// |1/x − 1/m| ≤ r/(|m|(|m| − r)) ≤ 2r/|m|² for the centre m and radius r.
	radius := logProduct(x.radius, 1-2*lower)
	var norm productSum
	conjugate := x.Conj()
	norm.add(x.re, x.im, conjugate.re, conjugate.im)
	return p.quoExact(conjugate, &norm.re, 2*x.exp, radius)
}

// Quo is x/y.
func (p Prec) Quo(x, y Ball) Ball { return p.Mul(x, p.Inv(y)) }

// Pow is x^n.
func (p Prec) Pow(ctx context.Context, x Ball, n uint64) Ball {
	result := Int(1)
	for ; n != 0; n >>= 1 {
		if ctx.Err() != nil {
			return unknown()
		}
		if n&1 == 1 {
			result = p.Mul(result, x)
		}
		if n > 1 {
			x = p.Mul(x, x)
		}
	}
	return result
}
