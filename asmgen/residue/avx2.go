package main

import (
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// avx2 is arithmetic on integers held in doubles, with |residue| ≤ p < 2^50.
//
// A product a·b splits exactly into h + l. With q the integer nearest h·(1/p), h − q·p + l is
// exact, and at most p/2 + |a·b|/2^52 in size: 3p/4 for two residues, p if one factor is doubled.
type avx2 struct {
	constants  operand.Mem
	p, inverse vector // inverse = 1/p, rounded
	rounder    vector // 1.5·2^52: adding it rounds |x| < 2^51 to an integer
	offset     vector // 1.5·2^103, for looseSum
}

func newAVX2(constants operand.Mem) *avx2 {
	f := &avx2{constants: constants, rounder: broadcast(math.Float64bits(0x1.8p52)), offset: broadcast(math.Float64bits(highBase))}
	f.p, f.inverse = f.load(constants.Offset(modulusOffset)), f.load(constants.Offset(inverseOffset))
	return f
}

var literals = map[uint64]operand.Mem{}

// literal is the address of a constant word, which the assembly holds once.
func literal(bits uint64) operand.Mem {
	if _, ok := literals[bits]; !ok {
		literals[bits] = x.ConstData("literal"+operand.U64(bits).Asm()[3:], operand.U64(bits))
	}
	return literals[bits]
}

func broadcast(bits uint64) vector { return ymm(x.VBROADCASTSD, literal(bits)) }

func (*avx2) load(from operand.Mem) vector   { return ymm(x.VMOVUPD, from) }
func (*avx2) store(v vector, to operand.Mem) { x.VMOVUPD(v, to) }
func (*avx2) looseAdd(a, b vector) vector    { return ymm(x.VADDPD, a, b) }
func (f *avx2) add(a, b vector) vector       { return f.reduce(f.looseAdd(a, b)) }
func (f *avx2) sub(a, b vector) vector       { return f.reduce(ymm(x.VSUBPD, b, a)) }

// reduce subtracts the nearest multiple of p from v, in place.
func (f *avx2) reduce(v vector) vector {
	q := ymm(x.VMOVAPD, f.rounder)
	x.VFMADD231PD(v, f.inverse, q)
	x.VSUBPD(f.rounder, q, q)
	x.VFNMADD231PD(q, f.p, v)
	return v
}

func (f *avx2) mul(a vector, b operand.Op) vector {
	h := ymm(x.VMULPD, b, a)
	x.VFMSUB132PD(b, h, a) // l
	return f.looseAdd(f.reduce(h), a)
}

func (f *avx2) looseMul(a vector, b operand.Op) vector { return f.mul(a, b) }
func (*avx2) prepare(_, _ operand.Mem)                 {}

func (f *avx2) mulPrepared(a vector, value, _ operand.Mem) vector { return f.mul(a, value) }

// line returns t ↦ slope·t + intercept. The multiple of p is chosen with the intercept already added, so
// a value is at most p/2 + |slope·t|/2^52 in size.
func (f *avx2) line(slope, intercept vector) func(vector) vector {
	return func(t vector) vector {
		h := mulAdd(t, slope, intercept)
		x.VFMSUB132PD(slope, h, t)
		return f.looseAdd(f.reduce(h), f.looseAdd(t, intercept))
	}
}

// lines computes each value anew: the two reduced sums of differences would cost as much.
func (f *avx2) lines(slope, intercept vector, _ operand.Mem) func(operand.Mem) vector {
	line := f.line(slope, intercept)
	return func(t operand.Mem) vector { return line(f.load(t)) }
}

// mulAdd is a·b + c, rounded once.
func mulAdd(a vector, b operand.Op, c vector) vector {
	result := ymm(x.VMOVAPD, c)
	x.VFMADD231PD(b, a, result)
	return result
}

// looseSum needs Σ |a·b| ≤ 2p², and is then at most p. Added to 1.5·2^103, the products are rounded
// to multiples of 2^51, so that their high parts sum exactly, and so do their low parts.
// In Recur the sum is at most (3/4 + 1)·p². In Clenshaw |t| ≤ p/2, and it is (5/8 + 9/16 + 3/4)·p².
func (f *avx2) looseSum(products ...product) vector {
	if len(products) == 1 {
		return f.mul(products[0].a, products[0].b)
	}
	high, low := f.offset, vector(nil)
	for _, p := range products {
		next := mulAdd(p.a, p.b, high)
		part := ymm(x.VSUBPD, next, high)
		x.VFMADD231PD(p.b, p.a, part)
		high = next
		if low != nil {
			part = f.looseAdd(low, part)
		}
		low = part
	}
	high = ymm(x.VSUBPD, f.offset, high)
	q := f.looseAdd(high, low)
	x.VFMADD132PD(f.inverse, f.rounder, q)
	x.VSUBPD(f.rounder, q, q)
	x.VFNMADD231PD(q, f.p, high)
	return f.looseAdd(high, low)
}

// double converts integers below 2^52 by making them the mantissa of 2^52.
func double(integers vector) vector {
	base := broadcast(math.Float64bits(0x1p52))
	return ymm(x.VSUBPD, base, ymm(x.VORPD, base, integers))
}

func (*avx2) limb(from operand.Mem) vector { return double(ymm(x.VBROADCASTSD, from)) }

func (*avx2) broadcast(from operand.Mem) vector { return ymm(x.VBROADCASTSD, from) }

// integers splits a word into two halves of 32 bits. Its results barely exceed p/2 in size.
func (f *avx2) integers() func(vector) vector {
	scale := f.load(f.constants.Offset(highScaleOffset))
	return func(w vector) vector {
		high := double(ymm(x.VPSRLQ, operand.U8(32), w))
		low := double(ymm(x.VANDPD, broadcast(math.MaxUint32), w))
		return f.line(scale, low)(high)
	}
}

// shortIntegers needs p ≥ 3, for its quotient to be below 2^51.
func (f *avx2) shortIntegers() func(vector) vector {
	return func(w vector) vector { return f.reduce(double(w)) }
}

// twist flips the sign bit if both low bits of w are set, and keeps the result if either is.
func (*avx2) twist(v, w vector) vector {
	half := ymm(x.VPSRLQ, operand.U8(1), w)
	sign := ymm(x.VPSLLQ, operand.U8(63), ymm(x.VANDPD, half, w))
	kept := ymm(x.VPSUBQ, ymm(x.VANDPD, broadcast(1), ymm(x.VORPD, half, w)), broadcast(0))
	return ymm(x.VANDPD, kept, ymm(x.VXORPD, sign, v))
}

// together is 1, as there are too few registers for more.
func (*avx2) together() int { return 1 }
