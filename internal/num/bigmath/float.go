package bigmath

import (
	"math"
	"math/big"
	"math/bits"
)

// Float is the positive number Mant·2^Exp.
type Float struct {
	Mant big.Int
	Exp  int
}

// Rounder is floating-point arithmetic to Bits ≥ 16 bits that reuses its memory, so it serves one
// goroutine. Errors are stated in units: one unit is a factor between exp(−u) and exp(u), with
// u = 2^(2−Bits), so that the errors of factors add. Results may share memory with arguments
// unless a method says otherwise.
type Rounder struct {
	Engine Engine
	Bits   int

	a, b, c big.Int
}

// reserve makes room at once for numbers that would grow step by step, and discards z.
func (r *Rounder) reserve(z *Float) {
	reserve(&z.Mant, r.Bits)
	reserve(&r.a, 2*r.Bits)
	reserve(&r.b, 2*r.Bits)
}

// Set sets z to x·2^exp, to one unit.
func (r *Rounder) Set(z *Float, x *big.Int, exp int) {
	extra := max(x.BitLen()-r.Bits, 0)
	z.Mant.Rsh(x, uint(extra))
	z.Exp = exp + extra
}

// Mul sets z to x·y, to one unit.
func (r *Rounder) Mul(z, x, y *Float) {
	r.Set(z, r.Engine.Mul(&r.a, &x.Mant, &y.Mant), x.Exp+y.Exp)
}

// Pow sets z, which must not be x, to x^n for n ≥ 1, to n units.
func (r *Rounder) Pow(z, x *Float, n uint64) {
	// The rounding at bit i is raised to the power 2^i, and those powers sum to less than n.
	r.reserve(z)
	z.Mant.Set(&x.Mant)
	z.Exp = x.Exp
	for i := bits.Len64(n) - 2; i >= 0 && (r.Bits < 1e5 || !r.Engine.stopped()); i-- {
		square := r.Engine.Mul(&r.a, &z.Mant, &z.Mant)
		if n>>i&1 == 0 {
			r.Set(z, square, 2*z.Exp)
			continue
		}
		extra := max(square.BitLen()-r.Bits-1, 0) // costs under a third of a unit, Set under 2/3
		square.Rsh(square, uint(extra))
		r.Set(z, r.Engine.Mul(&r.b, square, &x.Mant), 2*z.Exp+extra+x.Exp)
	}
}

// Quo sets z to x/y, to two units.
func (r *Rounder) Quo(z, x, y *Float) {
	length := y.Mant.BitLen()
	if min(r.Bits, length) < r.Engine.newtonBits() {
		shift := r.Bits + length - x.Mant.BitLen()
		z.Mant.QuoRem(Shift(&r.a, &x.Mant, shift), r.b.Set(&y.Mant), &r.a)
		z.Exp = x.Exp - y.Exp - shift
		return
	}
	r.Engine.reciprocal(&r.c, &y.Mant, r.Bits, &r.a, &r.b)
	r.Set(z, r.Engine.Mul(&r.a, &x.Mant, &r.c), x.Exp-y.Exp-r.Bits-length)
}

// Sqrt sets z to √n for n ≥ 1, to two units.
func (r *Rounder) Sqrt(z *Float, n uint64) {
	r.reserve(z)
	radicand := r.c.SetUint64(n)
	scale := (bits.Len64(n) + 1) / 2
	r.inverseSqrt(&z.Mant, radicand, scale, r.Bits)
	r.Set(z, r.a.Mul(&z.Mant, radicand), -r.Bits-scale)
}

// inverseSqrt sets y to 2^(b+scale)/√n ≥ 2^b with a relative error of at most 2^(1−b).
func (r *Rounder) inverseSqrt(y, n *big.Int, scale, b int) {
	if b <= 48 {
		y.SetUint64(uint64(math.Ldexp(1/math.Sqrt(float64(n.Uint64())), b+scale)))
		return
	}
	// If y = (1−δ)/√n then y + y(1−ny²)/2 = (1 − 3δ²/2 + δ³/2)/√n.
	half := (b + 5) / 2
	r.inverseSqrt(y, n, scale, half)
	r.b.Mul(r.Engine.Mul(&r.a, y, y), n)
	r.b.Sub(setPowerOfTwo(&r.a, 2*(half+scale)), &r.b)
	r.a.Rsh(r.Engine.Mul(&r.a, &r.b, y), uint(3*half+2*scale+1-b))
	y.Add(y.Lsh(y, uint(b-half)), &r.a)
}
