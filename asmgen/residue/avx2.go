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
}

func newAVX2(constants operand.Mem) *avx2 {
	f := &avx2{constants: constants, rounder: broadcast(math.Float64bits(0x1.8p52))}
	f.p, f.inverse = f.load(constants.Offset(modulusOffset)), f.load(constants.Offset(inverseOffset))
	return f
}

var literals = map[uint64]operand.Mem{}

func broadcast(bits uint64) vector {
	if _, ok := literals[bits]; !ok {
		literals[bits] = x.ConstData("literal"+operand.U64(bits).Asm()[3:], operand.U64(bits))
	}
	return ymm(x.VBROADCASTSD, literals[bits])
}

func ymm(instruction func(...operand.Op), sources ...operand.Op) vector {
	result := x.YMM()
	instruction(append(sources, result)...)
	return result
}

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

func (f *avx2) mul(a, b vector) vector {
	h := ymm(x.VMULPD, a, b)
	l := ymm(x.VMOVAPD, h)
	x.VFMSUB231PD(a, b, l)
	return f.looseAdd(f.reduce(h), l)
}

func (f *avx2) looseMul(a, b vector) vector { return f.mul(a, b) }

func (f *avx2) line(slope, intercept vector) func(vector) vector {
	return func(t vector) vector { return f.looseAdd(f.mul(t, slope), intercept) }
}

func (f *avx2) looseMulMulAdd(line, a, b, c vector) vector { return f.add(f.mul(line, a), f.mul(b, c)) }

// double converts integers below 2^52 by making them the mantissa of 2^52.
func double(integers vector) vector {
	base := broadcast(math.Float64bits(0x1p52))
	return ymm(x.VSUBPD, base, ymm(x.VORPD, base, integers))
}

func (*avx2) limb(from operand.Mem) vector { return double(ymm(x.VBROADCASTSD, from)) }

func (f *avx2) word(from operand.Mem) vector {
	w := ymm(x.VBROADCASTSD, from)
	high := double(ymm(x.VPSRLQ, operand.U8(32), w))
	low := double(ymm(x.VANDPD, broadcast(math.MaxUint32), w))
	return f.add(f.mul(high, f.load(f.constants.Offset(highScaleOffset))), low)
}

type avx2Sum struct {
	*avx2
	value vector
}

func (f *avx2) newSum() sum {
	zero := x.YMM()
	x.VXORPD(zero, zero, zero)
	return &avx2Sum{f, zero}
}

func (s *avx2Sum) include(v vector) {
	x.VADDPD(v, s.value, s.value)
	s.reduce(s.value)
}

func (s *avx2Sum) addProduct(a, b vector) { s.include(s.mul(a, b)) }
func (s *avx2Sum) absorb(other sum)       { s.include(other.(*avx2Sum).value) }
func (s *avx2Sum) total() vector          { return s.value }
