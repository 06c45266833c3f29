package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/quadl/quadl/asmgen/emit"
)

// ifma is Montgomery arithmetic with radix R = 2^52 on residues in [0, p), p < 2^50.
type ifma struct {
	constants  operand.Mem
	p, inverse vector // inverse = 1/p mod R
}

func newIFMA(constants operand.Mem) *ifma {
	f := &ifma{constants: constants}
	f.p, f.inverse = f.load(constants.Offset(modulusOffset)), f.load(constants.Offset(inverseOffset))
	return f
}

func zmm(instruction func(...operand.Op), sources ...operand.Op) vector {
	result := x.ZMM()
	instruction(append(sources, result)...)
	return result
}

func (*ifma) load(from operand.Mem) vector   { return zmm(x.VMOVDQU64, from) }
func (*ifma) store(v vector, to operand.Mem) { x.VMOVDQU64(v, to) }
func (*ifma) looseAdd(a, b vector) vector    { return zmm(x.VPADDQ, a, b) }
func (*ifma) limb(from operand.Mem) vector   { return zmm(x.VPBROADCASTQ, from) }

func (f *ifma) add(a, b vector) vector {
	s := f.looseAdd(a, b)
	return zmm(x.VPMINUQ, zmm(x.VPSUBQ, f.p, s), s)
}

func (f *ifma) sub(a, b vector) vector {
	return f.correct(zmm(x.VPSUBQ, b, a))
}

// correct adds p to the lanes that are negative.
func (f *ifma) correct(v vector) vector { return zmm(x.VPMINUQ, zmm(x.VPADDQ, f.p, v), v) }

// An ifmaSum is the integer high·R + low.
type ifmaSum struct {
	*ifma
	low, high vector
}

func (f *ifma) wide() *ifmaSum { return &ifmaSum{f, emit.Zero(), emit.Zero()} }
func (f *ifma) newSum() sum    { return f.wide() }

func (s *ifmaSum) addProduct(a, b vector) {
	x.VPMADD52LUQ(a, b, s.low)
	x.VPMADD52HUQ(a, b, s.high)
}

func (s *ifmaSum) absorb(other sum) {
	o := other.(*ifmaSum)
	x.VPADDQ(o.low, s.low, s.low)
	x.VPADDQ(o.high, s.high, s.high)
}

func (s *ifmaSum) carry() {
	x.VPADDQ(zmm(x.VPSRLQ, operand.U8(52), s.low), s.high, s.high)
}

// redc divides by R, for high < p; only the last 52 bits of low count.
func (s *ifmaSum) redc() vector {
	return s.correct(s.looseRedc(s.high, lowProduct(s.low, s.inverse)))
}

func (s *ifmaSum) total() vector {
	s.carry()
	s.high = s.scaleWord(s.high, oneOffset, lowScaleOffset)
	return s.redc()
}

// scaleWord is (w mod R)·c0/R + ⌊w/R⌋·c1/R for the constants at two offsets.
func (f *ifma) scaleWord(w vector, c0, c1 int) vector {
	top := zmm(x.VPSRLQ, operand.U8(52), w)
	return f.add(f.mul(w, f.load(f.constants.Offset(c0))), f.mul(top, f.load(f.constants.Offset(c1))))
}

func (f *ifma) word(from operand.Mem) vector {
	return f.scaleWord(f.limb(from), lowScaleOffset, highScaleOffset)
}

func (f *ifma) mul(a, b vector) vector {
	s := f.wide()
	s.addProduct(a, b)
	return s.redc()
}

// The loose operations leave out the last correction, whose VPMINUQ competes with the
// multiplications. They start the high word at p, so a result is positive and at most
// p + a·b/R < p + a·b/4p. So a running power stays below 4p/3, and its factor 1 + power below
// 7p/3; any number of products with such factors keep a value below 4p ≤ R.

func (f *ifma) looseWide() *ifmaSum { return &ifmaSum{f, emit.Zero(), zmm(x.VMOVDQA64, f.p)} }

// looseRedc is high − ⌊q·p/R⌋.
func (f *ifma) looseRedc(high, q vector) vector {
	qp := emit.Zero()
	x.VPMADD52HUQ(q, f.p, qp)
	return zmm(x.VPSUBQ, qp, high)
}

func lowProduct(a, b vector) vector {
	low := emit.Zero()
	x.VPMADD52LUQ(a, b, low)
	return low
}

func (f *ifma) looseMul(a, b vector) vector {
	s := f.looseWide()
	s.addProduct(a, b)
	return f.looseRedc(s.high, lowProduct(s.low, f.inverse))
}

// line gives values below 5p/4. With slope/p mod R at hand, it takes three multiplications.
func (f *ifma) line(slope, intercept vector) func(vector) vector {
	quotient := lowProduct(slope, f.inverse)
	return func(t vector) vector {
		high := zmm(x.VMOVDQA64, intercept)
		x.VPMADD52HUQ(t, slope, high)
		return f.correct(f.looseRedc(high, lowProduct(t, quotient)))
	}
}

// looseMulMulAdd is at most p + (5/4 + 1)·max(a, c)/4, so its results stay below 16p/7.
func (f *ifma) looseMulMulAdd(line, a, b, c vector) vector {
	s := f.looseWide()
	s.addProduct(b, c)
	s.addProduct(line, a)
	s.carry()
	return f.looseRedc(s.high, lowProduct(s.low, f.inverse))
}
