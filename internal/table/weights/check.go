package weights

import (
	"math"
	"math/rand/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// A wrong column passes with a probability below 2^−checkBits.
const checkBits = 48

// points is how many random points verify needs.
func (s residueSeries) points(top uint64) int {
	return int(math.Ceil(checkBits / (2*math.Log2(float64(s.P)) - math.Log2(float64(max(top, 1))))))
}

func (s residueSeries) checkSeconds(classes int, top uint64) float64 {
	return float64(s.points(top)) * (float64(top) + 3*float64(classes)*math.Log2(float64(top+1))) * perCheckProduct
}

// verify tests the difference equation of the Bernoulli polynomials. With n = top + 1, it is
//
//	Σ_{k<n} B_{k,χ}/k! · ((x + F)^(n−k) − x^(n−k))/(n − k)! = Σ_{0≤a<F} χ(a)·(x + a)^(n−1)/(n − 1)!.
//
// Each B_{k,χ} in turn is determined by the coefficient of x^(n−k−1). So if any is wrong, the sides
// differ by a polynomial of degree below top, which has fewer than top roots among the p² elements of
// the field in which x is drawn. On purpose, this uses no power sum and no transform.
func (b *bernoulli) verify(j job.Job, values []uint64) error {
	field := arith.NewExtension(b.Modulus)
	return j.For(b.points(b.top), func(int, int) error {
		x := arith.Surd{A: rand.Uint64N(b.P), B: rand.Uint64N(b.P)}
		right, err := b.characterSide(j, field, x)
		if err == nil && b.polynomial(field, values, b.shifted(x, b.d.Abs())) != field.Add(b.polynomial(field, values, x), right) {
			return fault.Check("the values of D = %d modulo %d contradict the difference equation of the Bernoulli polynomials; please report this", b.d, b.P)
		}
		return err
	})
}

func (b *bernoulli) shifted(x arith.Surd, a uint64) arith.Surd {
	return arith.Surd{A: b.Add(x.A, b.Enter(a)), B: x.B}
}

// polynomial is Σ_{k<n} B_{k,χ}/k!·x^(n−k)/(n − k)!, where B_{k,χ}/k! = −L(χ, 1−k)/(k − 1)!.
func (b *bernoulli) polynomial(field arith.Extension, values []uint64, x arith.Surd) (sum arith.Surd) {
	n, k, square := b.top+1, b.first, field.Mul(x, x)
	for _, l := range values {
		sum = field.Mul(sum, square)
		sum.A, k = b.Sub(sum.A, b.Mul(b.Mul(b.Enter(l), b.overFactorial[k-1]), b.overFactorial[n-k])), k+2
	}
	sum = field.Mul(sum, field.Power(x, n+2-k))
	if b.d == 1 { // B_0 = 1 and B_1 = −1/2
		linear := field.Mul(x, arith.Surd{A: b.overFactorial[n]})
		linear.A = b.Sub(linear.A, b.Mul(b.overFactorial[n-1], b.Enter(b.P/2+1)))
		sum = field.Add(sum, field.Mul(linear, field.Power(x, n-1)))
	}
	return sum
}

// characterSide is the right side, with the terms of a and F − a together.
func (b *bernoulli) characterSide(j job.Job, field arith.Extension, x arith.Surd) (sum arith.Surd, err error) {
	for c := 0; c < len(b.classes) && err == nil; c, err = c+1, j.Err() {
		count := b.classes[c]
		if count == 0 {
			continue
		}
		sum = field.Add(sum, field.Mul(field.Power(b.shifted(x, uint64(c)), b.top), arith.Surd{A: b.EnterSigned(count)}))
		if b.d < 0 {
			count = -count
		}
		if b.d != 1 {
			sum = field.Add(sum, field.Mul(field.Power(b.shifted(x, b.d.Abs()-uint64(c)), b.top), arith.Surd{A: b.EnterSigned(count)}))
		}
	}
	return field.Mul(sum, arith.Surd{A: b.overFactorial[b.top]}), err
}
