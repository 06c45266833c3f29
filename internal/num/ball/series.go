package ball

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// ascend gives add the terms t_j = x^j/((σ+1)…(σ+j)) for j ≥ 1, times 2^scale and rounded down, until
// one is 0. Here σ = twiceSigma/2 ≥ 0, and x ≥ 0 is the centre of the ball. It returns their number J.
//
// Each step loses under one ulp, which the later terms carry on. The ratios t_(j+1)/t_j fall, so
// Σ_{j≥i} t_j/t_i ≤ S = Σ_{j≥0} t_j. So all the terms, those left out too, err by under J·S ulps together.
func ascend(ctx context.Context, x Ball, twiceSigma, scale int, add func(j int64, term *big.Int)) (count float64) {
	var product, divisor, remainder big.Int
	term := new(big.Int).Lsh(big.NewInt(1), uint(scale))
	for j := int64(1); term.Sign() != 0; j++ {
		if j%64 == 0 && ctx.Err() != nil {
			return math.Inf(1)
		}
		bigmath.Shift(&product, bigmath.Mul(&product, term, x.re), x.exp+1)
		term.QuoRem(&product, divisor.SetInt64(2*j+int64(twiceSigma)), &remainder)
		add(j, term)
		count++
	}
	return count
}

// suitsSeries reports whether the centre is real and not negative, and the radius at most 1/2.
func (x Ball) suitsSeries() bool { return x.im.Sign() == 0 && x.re.Sign() >= 0 && x.radius <= -1 }

// Kummer is S(x) = Σ_{j≥0} x^j/((σ+1)…(σ+j)), for σ = twiceSigma/2 ≥ 0 and a real x ≥ 0 of moderate size.
// It is e^x for σ = 0.
func (p Prec) Kummer(ctx context.Context, twiceSigma int, x Ball) Ball {
	if !x.suitsSeries() {
		return unknown()
	}
	scale := int(p) + 24
	sum := new(big.Int).Lsh(big.NewInt(1), uint(scale))
	count := ascend(ctx, x, twiceSigma, scale, func(_ int64, term *big.Int) { sum.Add(sum, term) })
	s := Fixed(sum, scale, 0)
	// No derivative of S exceeds S, so a radius r changes S by a factor within e^r − 1 ≤ 2r of 1.
	relative := logSum(math.Log2(count)-float64(scale), x.radius+1)
	return p.Round(s.Widen(logProduct(s.size+1, relative)))
}

// Ein is Σ_{j≥1} (−1)^(j−1)·x^j/(j·j!) = E_1(x) + γ + log x, to about 2^−p, for a real x ≥ 0 of moderate size.
func (p Prec) Ein(ctx context.Context, x Ball) Ball {
	if !x.suitsSeries() {
		return unknown()
	}
	growth := pad(math.Exp2(x.size) * math.Log2E) // log2 e^x
	scale := int(p) + int(growth) + 24
	var sum, part, divisor, remainder big.Int
	count := ascend(ctx, x, 0, scale, func(j int64, term *big.Int) {
		part.QuoRem(term, divisor.SetInt64(j*(j&1*2-1)), &remainder)
		sum.Add(&sum, &part)
	})
	rounding := logProduct(math.Log2(2*count), growth-float64(scale))
	return (p + 8).Round(Fixed(&sum, scale, 0).Widen(rounding).Widen(x.radius + 1)) // |Ein′| ≤ 2 on the disc
}

// EulerGamma is Euler's constant γ = Ein(X) − log X − E_1(X), where 0 < E_1(X) < e^−X.
func (p Prec) EulerGamma(ctx context.Context) Ball {
	x := Int(int64(float64(p)*math.Ln2) + 1)
	work := p + 16
	return work.Sub(work.Ein(ctx, x), work.Log(ctx, x)).Widen(-float64(p))
}

// Log is the logarithm of a real x > 0, to about 2^−p. If y is a rough logarithm and u = x·e^−y − 1 is
// at most 1/2, then log x is within u² of y + u. So each step doubles the bits that are right.
func (p Prec) Log(ctx context.Context, x Ball) Ball {
	if x.im.Sign() != 0 || x.re.Sign() <= 0 {
		return unknown()
	}
	const floatBits = 44
	drop := x.re.BitLen()
	whole := Prec(math.Log2(math.Abs(float64(x.exp+drop)) + 2)) // bits of log x before the point
	var y Ball
	if p+whole <= 2*floatBits-8 {
		rough := math.Log(Leading(x.re, drop)) + float64(x.exp+drop)*math.Ln2
		y = Fixed(big.NewInt(int64(math.Ldexp(rough, int(60-whole)))), int(60-whole), 0)
	} else {
		y = (p/2 + 4).Log(ctx, x)
	}
	y.radius = exactly()
	work := p + whole + 16
	u := work.Sub(work.Mul(x, work.Exp(ctx, y.Neg())), Int(1))
	small := u.Log2() <= -1 // false for a NaN too
	if !small {
		return unknown()
	}
	return work.Add(y, u).Widen(2 * u.Log2())
}
