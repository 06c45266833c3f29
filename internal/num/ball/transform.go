package ball

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/cyclo"
)

// Vector is a list of balls whose centres share one exponent, so that sums of products are exact.
type Vector struct {
	re, im       []*big.Int
	exp          int
	size, radius float64 // the largest of any member
}

// Vector rounds the balls to p bits of the largest.
func (p Prec) Vector(balls []Ball) Vector {
	v := Vector{re: make([]*big.Int, 0, len(balls)), im: make([]*big.Int, 0, len(balls)), size: exactly(), radius: exactly()}
	for _, x := range balls {
		v.size = max(v.size, x.size)
	}
	if !math.IsInf(v.size, -1) {
		v.exp = int(v.size) - int(p)
	}
	v.size = logSum(v.size, float64(v.exp+1))
	for _, x := range balls {
		re, im, radius := x.at(v.exp)
		v.re, v.im, v.radius = append(v.re, re), append(v.im, im), max(v.radius, radius)
	}
	return v
}

// CyclicDot is Σ_i x[i]·y[i·stride mod n], for vectors of one length n and 0 ≤ stride ≤ n.
func (p Prec) CyclicDot(x, y Vector, stride int) Ball {
	sum := newScratch()
	defer sum.release()
	n := len(x.re)
	for i, j := 0, 0; i < n; i, j = i+1, (j+stride)%n {
		if x.re[i].Sign() != 0 || x.im[i].Sign() != 0 {
			sum.add(x.re[i], x.im[i], y.re[j], y.im[j])
		}
	}
	return sum.rounded(p, x.exp+y.exp, dotRadius(x, y))
}

// Transform is Σ_i x[i]·z^(ij) for each j < n, given roots[i] = z^i for an n-th root of unity z. It
// is CyclicDot at every stride, but in about n·log n steps, by Bluestein's identity
//
//	ij = T(i+j) − T(i) − T(j),   T(t) = t(t−1)/2.
func (p Prec) Transform(j job.Job, x, roots []Ball) ([]Ball, error) {
	n := len(x)
	period := n * (2 - n%2) // of T modulo n
	chirp, reversed := make([]Ball, period), make([]Ball, n)
	for t := range chirp {
		chirp[t] = roots[t*(t-1)/2%n]
	}
	if err := Each(j, n, func(i int) { reversed[n-1-i] = p.Mul(x[i], chirp[i].Conj()) }); err != nil {
		return nil, err
	}
	a, b := p.Vector(reversed), p.Vector(chirp)
	var parts [3][]*big.Int // three real products make a complex one, as in Karatsuba's method
	for i, pair := range [3][2][]*big.Int{{a.re, b.re}, {a.im, b.im}, {a.partSums(), b.partSums()}} {
		if err := j.Err(); err != nil {
			return nil, err
		}
		parts[i] = cyclo.CyclicProduct(j, pair[0], pair[1], period)
	}
	sums, radius := reversed, dotRadius(a, b)
	return sums, Each(j, n, func(t int) {
		at := (n - 1 + t) % period
		re, im := parts[0][at], parts[2][at]
		im.Sub(im.Sub(im, re), parts[1][at])
		re.Sub(re, parts[1][at])
		sums[t] = p.Mul(newBall(re, im, a.exp+b.exp, radius), chirp[t].Conj())
	})
}

// partSums are re + im for each member.
func (v Vector) partSums() []*big.Int {
	sums := cyclo.Zeros(len(v.re))
	for i, sum := range sums {
		sum.Add(v.re[i], v.im[i])
	}
	return sums
}

// dotRadius bounds the error of a sum of one product for each member of x.
func dotRadius(x, y Vector) float64 {
	return logProduct(productRadius(x.size, x.radius, y.size, y.radius), math.Log2(float64(len(x.re))))
}
