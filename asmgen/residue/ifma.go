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
	almost     vector // inverse − 1, with which a multiply-add gives low·inverse in place
}

func newIFMA(constants operand.Mem) *ifma {
	f := &ifma{constants: constants}
	f.p, f.inverse = f.load(constants.Offset(modulusOffset)), f.load(constants.Offset(inverseOffset))
	f.almost = zmm(x.VPADDQ, f.inverse, word(1<<64-1))
	return f
}

func word(n uint64) vector { return zmm(x.VPBROADCASTQ, literal(n)) }

func zmm(instruction func(...operand.Op), sources ...operand.Op) vector {
	result := x.ZMM()
	instruction(append(sources, result)...)
	return result
}

func (*ifma) load(from operand.Mem) vector   { return zmm(x.VMOVDQU64, from) }
func (*ifma) store(v vector, to operand.Mem) { x.VMOVDQU64(v, to) }
func (*ifma) looseAdd(a, b vector) vector    { return zmm(x.VPADDQ, a, b) }
func (f *ifma) limb(from operand.Mem) vector { return f.broadcast(from) }

func (*ifma) broadcast(from operand.Mem) vector { return zmm(x.VPBROADCASTQ, from) }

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
func (s *ifmaSum) redc() vector { return s.correct(s.looseRedc()) }

// looseRedc is high − ⌊q·p/R⌋ for q = low/p mod R, and uses up the sum.
func (s *ifmaSum) looseRedc() vector {
	x.VPMADD52LUQ(s.low, s.almost, s.low)
	return s.subtractMultiple(s.high, s.low)
}

// subtractMultiple is high − ⌊q·p/R⌋.
func (f *ifma) subtractMultiple(high, q vector) vector {
	qp := emit.Zero()
	x.VPMADD52HUQ(q, f.p, qp)
	return zmm(x.VPSUBQ, qp, high)
}

func (s *ifmaSum) total() vector {
	s.carry()
	s.high = s.mul(s.shrink(s.high), s.load(s.constants.Offset(lowScaleOffset)))
	return s.redc()
}

// shrink is w/R modulo p, and below p + 2^12, for any 64-bit w.
func (f *ifma) shrink(w vector) vector {
	return f.subtractMultiple(f.looseAdd(zmm(x.VPSRLQ, operand.U8(52), w), f.p), lowProduct(w, f.inverse))
}

func (f *ifma) integers() func(vector) vector {
	scale := f.line(f.load(f.constants.Offset(highScaleOffset)), nil)
	return func(words vector) vector { return scale(f.shrink(words)) }
}

func (f *ifma) twist(v, w vector) vector {
	kept, minus, signed := x.K(), x.K(), x.ZMM()
	x.VPTESTMQ_BCST(literal(3), w, kept)
	x.VPTESTMQ(zmm(x.VPANDQ_BCST, literal(1), zmm(x.VPSRLQ, operand.U8(1), w)), w, minus)
	x.VPBLENDMQ(f.sub(emit.Zero(), v), v, minus, signed)
	x.VMOVDQA64_Z(signed, kept, signed)
	return signed
}

func (f *ifma) mul(a, b vector) vector {
	s := f.wide()
	s.addProduct(a, b)
	return s.redc()
}

// The loose operations leave out the last correction, whose VPMINUQ competes with the
// multiplications. They start the high word at p, so a result is positive and at most
// p + a·b/R < p + a·b/4p. So a running power stays below 4p/3, and its factor 1 + power below
// 7p/3; any number of products with such factors keep a value below 4p ≤ R, or below 12p/5 if it was so.

func (f *ifma) looseWide() *ifmaSum { return &ifmaSum{f, emit.Zero(), zmm(x.VMOVDQA64, f.p)} }

func lowProduct(a, b vector) vector {
	low := emit.Zero()
	x.VPMADD52LUQ(a, b, low)
	return low
}

func (f *ifma) looseMul(a, b vector) vector { return f.looseSum(product{a, b}) }

// line gives values below 5p/4, or residues if the intercept is nil. With slope/p mod R at hand, it
// takes three multiplications.
func (f *ifma) line(slope, intercept vector) func(vector) vector {
	quotient := lowProduct(slope, f.inverse)
	return func(t vector) vector {
		var high vector
		if intercept == nil {
			high = emit.Zero()
		} else {
			high = zmm(x.VMOVDQA64, intercept)
		}
		x.VPMADD52HUQ(t, slope, high)
		return f.correct(f.subtractMultiple(high, lowProduct(t, quotient)))
	}
}

// looseSum is at most p + Σ a·b/4p. In a recurrence, with a line and a residue as multipliers of
// values below v, that is p + 9v/16, so v stays below 16p/7. Clenshaw's third product, of a residue
// and a factor below 12p/5, adds 3p/5, and v stays below 128p/35 < R.
func (f *ifma) looseSum(products ...product) vector {
	s := f.looseWide()
	for _, p := range products {
		s.addProduct(p.a, p.b)
	}
	if len(products) > 1 {
		s.carry()
	}
	return s.looseRedc()
}
