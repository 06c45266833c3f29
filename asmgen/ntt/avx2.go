package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/quadl/quadl/asmgen/emit"
)

// doubles is exact arithmetic modulo p < 2^50 on integers held in doubles. The constants are p and
// 1/p. A factor is below p/2 in size, a tight residue at most p, and a loose one at most 2.13p.
//
// For |a| = αp ≤ 4p, the quotient a·w/p is below 2^51 and is found to within 1/2 + α/8, so the
// product is at most (1/2 + α/8)p. Two forward levels that reduce only the first of four inputs
// take α to 25/16 + 17α/64, so α ≤ 2.13 stays true. Two inverse levels that reduce the last two sums
// keep α ≤ 1.
type doubles struct{ p, reciprocal, rounder vector }

func newDoubles(constants operand.Mem) field {
	// Adding 3·2^51 to a number below 2^51 in size rounds it to an integer.
	return doubles{emit.Spread(constants), emit.Spread(constants.Offset(8)), emit.Literal(3 << 51)}
}

func (doubles) get(from operand.Mem) vector    { return emit.Duplicate(from) }
func (doubles) put(v vector, to operand.Mem)   { x.VMOVUPD(v, to) }
func (doubles) factor(from operand.Mem) factor { return factor{w: emit.Spread(from)} }
func (doubles) negative(w factor) factor       { return factor{w: emit.Apply(x.VSUBPD, zero(), w.w)} }

// quotient is an integer near a/p.
func (f doubles) quotient(a vector) vector {
	q := emit.Duplicate(f.rounder)
	x.VFMADD231PD(f.reciprocal, a, q)
	x.VSUBPD(f.rounder, q, q)
	return q
}

// reduce takes a, in place, to a − q·p, where q is an integer close to near/p. The result is exact if
// it is below 2^53.
func (f doubles) reduce(a, near vector) vector {
	x.VFNMADD231PD(f.p, f.quotient(near), a)
	return a
}

// times splits a·w exactly into a rounded product and its error. It overwrites a.
func (f doubles) times(a vector, w factor) vector {
	high := emit.Apply(x.VMULPD, a, w.w)
	x.VFMSUB213PD(high, w.w, a)
	x.VADDPD(f.reduce(high, high), a, a)
	return a
}

func (f doubles) constant(s vector) vector    { return f.reduce(s, s) }
func (f doubles) sum(s, t vector) vector      { return f.constant(emit.Apply(x.VADDPD, s, t)) }
func (f doubles) plus(tight, s vector) vector { return f.sum(tight, s) }

func (f doubles) forward(a, b vector, w factor, reduce bool) (vector, vector) {
	b = f.times(b, w)
	if reduce {
		a = f.constant(a)
	}
	return emit.Apply(x.VADDPD, a, b), emit.Apply(x.VSUBPD, a, b)
}

func (f doubles) inverse(a, b vector, w factor, reduce bool) (vector, vector) {
	difference, sum := emit.Apply(x.VSUBPD, a, b), emit.Apply(x.VADDPD, a, b)
	difference = f.times(difference, w)
	if reduce {
		sum = f.constant(sum)
	}
	return sum, difference
}

// fromWords reads each half of a word by writing it into the mantissa of a power of two.
func (f doubles) fromWords() func(vector) vector {
	unit52, unit84 := emit.Literal(1<<52), emit.Literal(1<<84)
	return func(words vector) vector {
		high, low := x.YMM(), x.YMM()
		x.VPSRLQ(operand.U8(32), words, high)
		x.VPBLENDD(operand.U8(0b10101010), unit52, words, low)
		high = emit.Apply(x.VSUBPD, emit.Apply(x.VORPD, high, unit84), unit84)
		return emit.Apply(x.VADDPD, f.constant(high), emit.Apply(x.VSUBPD, low, unit52))
	}
}

func (doubles) fromShortWords() func(vector) vector {
	unit52 := emit.Literal(1 << 52)
	return func(words vector) vector { return emit.Apply(x.VSUBPD, emit.Apply(x.VORPD, words, unit52), unit52) }
}

func (f doubles) toWords() func(vector) vector {
	unit52, nought := emit.Literal(1<<52), zero()
	return func(a vector) vector {
		const less = 1
		negative := x.YMM()
		x.VCMPPD(operand.U8(less), nought, a, negative)
		a = emit.Apply(x.VADDPD, a, emit.Apply(x.VANDPD, negative, f.p))
		return emit.Apply(x.VXORPD, emit.Apply(x.VADDPD, a, unit52), unit52)
	}
}

// leaf multiplies two polynomials modulo x^4 − w, as Σ b_i·(a·x^i), which is below 1.1p². Added to
// 3·2^101, the products are rounded to multiples of 2^50. Their errors are exact, and have a sum of their own.
func (f doubles) leaf() func(a, b operand.Mem, w factor, addend func(func(vector))) vector {
	offset := emit.Literal(3 << 101)
	return func(from, other operand.Mem, w factor, addend func(func(vector))) vector {
		a, b := f.constant(f.get(from)), f.constant(f.get(other))
		wrapped := f.times(emit.Duplicate(a), w)
		shifted := [4]vector{a, x.YMM(), x.YMM(), x.YMM()}
		x.VPERM2F128(operand.U8(0x21), a, wrapped, shifted[2])
		x.VSHUFPD(operand.U8(0b0101), a, shifted[2], shifted[1])
		x.VSHUFPD(operand.U8(0b0101), shifted[2], wrapped, shifted[3])
		high, low := offset, vector(nil)
		for i, term := range shifted {
			scalar, next := x.YMM(), emit.Duplicate(high)
			x.VPERMPD(operand.U8(0x55*i), b, scalar)
			x.VFMADD231PD(scalar, term, next)
			lost := emit.Apply(x.VSUBPD, high, next)
			x.VFMADD231PD(scalar, term, lost)
			high = next
			if i == 0 {
				low = lost
				addend(func(v vector) { x.VADDPD(v, low, low) })
			} else {
				low = emit.Apply(x.VADDPD, low, lost)
			}
		}
		high = emit.Apply(x.VSUBPD, high, offset)
		return emit.Apply(x.VADDPD, f.reduce(high, emit.Apply(x.VADDPD, high, low)), low)
	}
}

func zero() vector {
	v := x.YMM()
	x.VXORPD(v, v, v)
	return v
}
