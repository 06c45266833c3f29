package ball

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// Pi is π.
func (p Prec) Pi(ctx context.Context) Ball {
	pi, err := bigmath.Fastest.Pi(ctx, int(p))
	if err != nil {
		return unknown()
	}
	return Fixed(pi, int(p), 2)
}

// I is exactly the imaginary unit.
func I() Ball { return newBall(new(big.Int), big.NewInt(1), 0, exactly()) }

// Sqrt is √n, for n ≥ 1.
func (p Prec) Sqrt(n uint64) Ball {
	var root bigmath.Float
	(&bigmath.Rounder{Bits: int(p) + 16}).Sqrt(&root, n)
	s := newBall(&root.Mant, new(big.Int), root.Exp, exactly())
	// |s − √n| ≤ |s² − n|/s, however s was found.
	residual := (p + 64).Sub((p+64).Mul(s, s), Big(new(big.Int).SetUint64(n)))
	return s.Widen(logProduct(residual.Log2(), 0.01-s.size))
}

// Exp is e^x, for a ball of moderate size and radius: Taylor's series at x/2^h, then h squarings.
func (p Prec) Exp(ctx context.Context, x Ball) Ball {
	moderate := x.Log2() < 62 // false for a NaN too
	if !moderate || ctx.Err() != nil {
		return unknown()
	}
	halvings := int(max(0, x.Log2())) + 2 + int(math.Sqrt(float64(p)))
	work := p + Prec(halvings+32)
	sum := work.smallExp(ctx, x.Shift(-halvings))
	for range halvings {
		if ctx.Err() != nil {
			return unknown()
		}
		sum = work.Mul(sum, sum)
	}
	return p.Round(sum)
}

// smallExp is e^x for |x| ≤ 1/4.
func (p Prec) smallExp(ctx context.Context, x Ball) Ball {
	switch {
	case x.suitsSeries():
		return p.Kummer(ctx, 0, x)
	case x.Neg().suitsSeries():
		return p.Inv(p.Kummer(ctx, 0, x.Neg()))
	}
	sum, term := Int(1), Int(1)
	for j := uint64(1); term.Log2() > -float64(p) && ctx.Err() == nil; j++ {
		needed := max(64, p+Prec(term.Log2()))
		term = needed.QuoInt(needed.Mul(term, x), j)
		sum = p.Add(sum, term)
	}
	return sum.Widen(term.Log2()) // each later term is under half the one before
}

// RootOfUnity is exp(2πi/n), for 1 ≤ n < 2^40, by Newton's method on z^n = 1.
func (p Prec) RootOfUnity(ctx context.Context, n uint64) Ball {
	switch n {
	case 1:
		return Int(1)
	case 2:
		return Int(-1)
	case 4:
		return I()
	}
	sin, cos := math.Sincos(2 * math.Pi / float64(n))
	z := newBall(big.NewInt(int64(cos*0x1p62)), big.NewInt(int64(sin*0x1p62)), -62, exactly())
	length := Prec(bits.Len64(n))
	for good := Prec(48); good < p+length && ctx.Err() == nil; { // the steps total under 2^−47, so z stays at this root
		good = min(2*good-length-2, p+length)
		work := good + length + 16
		z = work.Sub(z, work.QuoInt(work.Mul(z, work.Sub(work.Pow(ctx, z, n), Int(1))), n))
		z.radius = exactly()
	}
	// A polynomial f of degree n has a root within n·|f/f'| = |z^n − 1|/|z|^(n−1) of z.
	work := p + 2*length + 16
	return z.Widen(work.Sub(work.Pow(ctx, z, n), Int(1)).Log2() + 1)
}
