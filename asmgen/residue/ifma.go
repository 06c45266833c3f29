package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// ifma is Montgomery arithmetic with radix R = 2^52 on residues in [0, p), p < 2^50.
type ifma struct {
	constants  operand.Mem
	p, inverse vector // inverse = 1/p mod R
	minusP     vector
	almost     vector // inverse − 1: the multiply-add low += low·almost gives low·inverse with no other register
}

func newIFMA(constants operand.Mem) *ifma {
	f := &ifma{constants: constants}
	f.p, f.inverse = f.load(constants.Offset(modulusOffset)), f.load(constants.Offset(inverseOffset))
	f.minusP, f.almost = zmm(x.VPSUBQ, f.p, f.zero()), zmm(x.VPADDQ_BCST, literal(1<<64-1), f.inverse)
	return f
}

// zero is a new register of zeros, as p XOR p. avo would take the XOR of a new register with itself for
// a read, and reserve that register from the start of the function.
func (f *ifma) zero() vector { return zmm(x.VPXORQ, f.p, f.p) }

// inRegister loads a factor that is in memory. A product uses it twice, and one load is faster than two.
func inRegister(factor operand.Op) vector {
	if v, ok := factor.(vector); ok {
		return v
	}
	return zmm(x.VMOVDQU64, factor)
}

func (*ifma) load(from operand.Mem) vector   { return zmm(x.VMOVDQU64, from) }
func (*ifma) store(v vector, to operand.Mem) { x.VMOVDQU64(v, to) }
func (*ifma) looseAdd(a, b vector) vector    { return zmm(x.VPADDQ, a, b) }
func (f *ifma) limb(from operand.Mem) vector { return f.broadcast(from) }

func (*ifma) broadcast(from operand.Mem) vector { return zmm(x.VPBROADCASTQ, from) }

func (f *ifma) add(a, b vector) vector { return f.lower(f.looseAdd(a, b)) }

// lower subtracts p from the lanes that are at least p.
func (f *ifma) lower(v vector) vector { return zmm(x.VPMINUQ, zmm(x.VPSUBQ, f.p, v), v) }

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

func (f *ifma) emptySum() *ifmaSum { return &ifmaSum{f, f.zero(), f.zero()} }
func (f *ifma) newSum() wideSum    { return f.emptySum() }

func (s *ifmaSum) addProduct(a, b vector) {
	x.VPMADD52LUQ(a, b, s.low)
	x.VPMADD52HUQ(a, b, s.high)
}

func (s *ifmaSum) absorb(other wideSum) {
	o := other.(*ifmaSum)
	x.VPADDQ(o.low, s.low, s.low)
	x.VPADDQ(o.high, s.high, s.high)
}

// subtractMultiple is high − ⌊q·p/R⌋. With q = low/p mod R, that is Montgomery's reduction of high·R + low.
func (f *ifma) subtractMultiple(high, q vector) vector {
	qp := f.zero()
	x.VPMADD52HUQ(q, f.p, qp)
	return zmm(x.VPSUBQ, qp, high)
}

// total is the sum divided by R, as a residue.
func (s *ifmaSum) total() vector {
	high := s.looseAdd(s.high, top(s.low))
	high = s.mul(s.shrink(high), s.constants.Offset(lowScaleOffset))
	return s.correct(s.subtractMultiple(high, s.lowProduct(s.low, s.inverse)))
}

// shrink is w/R modulo p, and below p + 2^12, for any 64-bit w.
func (f *ifma) shrink(w vector) vector {
	return f.subtractMultiple(f.looseAdd(top(w), f.p), f.lowProduct(w, f.inverse))
}

func (f *ifma) integers() func(vector) vector {
	scale := f.line(f.load(f.constants.Offset(highScaleOffset)), nil)
	return func(words vector) vector { return scale(f.shrink(words)) }
}

func (f *ifma) shortIntegers() func(vector) vector {
	return f.line(f.load(f.constants.Offset(lowScaleOffset)), nil)
}

func (f *ifma) twist(v, word vector) vector { return choose(v, f.sub(f.zero(), v), word) }

// choose is 0, v, v or its negative, as w is 0, 1, 2 or 3 modulo 4.
func choose(v, negative, w vector) vector {
	kept, minus, signed := x.K(), x.K(), x.ZMM()
	x.VPTESTMQ_BCST(literal(3), w, kept)
	x.VPTESTMQ(zmm(x.VPANDQ_BCST, literal(1), zmm(x.VPSRLQ, operand.U8(1), w)), w, minus)
	x.VPBLENDMQ(negative, v, minus, signed)
	x.VMOVDQA64_Z(signed, kept, signed)
	return signed
}

func (f *ifma) mul(a vector, b operand.Op) vector { return f.lower(f.looseMul(a, b)) }

// The loose operations leave out the last subtraction of mul. They start the high word at p, so a
// product is positive and at most p + a·b/R < p + a·b/4p. A power that is multiplied by a residue again
// and again then stays below 4p/3, and 1 + power below 7p/3. A value that is multiplied by any number
// of such factors stays below 4p ≤ R. If it starts below 12p/5, it stays below that.

func (f *ifma) lowProduct(a, b vector) vector {
	low := f.zero()
	x.VPMADD52LUQ(a, b, low)
	return low
}

func (f *ifma) looseMul(a vector, b operand.Op) vector { return f.looseSum(product{a, b}) }

// prepare is for Shoup's product by b, which needs b itself and the quotient ⌊b·R/p⌋. The residue b·R mod p
// gives that quotient, and the quotient gives b. It stores b − 1, so that a += a·(b − 1) gives a·b in place.
func (f *ifma) prepare(value, quotient operand.Mem) {
	residue := f.load(value)
	q, b := f.lowProduct(zmm(x.VPSUBQ, residue, f.zero()), f.inverse), zmm(x.VPADDQ_BCST, literal(1<<52-1), zmm(x.VPMINUQ_BCST, literal(1), residue))
	x.VPMADD52HUQ(f.p, q, b)
	f.store(q, quotient)
	f.store(b, value)
}

// mulPrepared leaves rubbish above bit 52, which no product reads. The low 52 bits have the bound of looseMul.
func (f *ifma) mulPrepared(a vector, value, quotient operand.Mem) vector {
	q := f.zero()
	x.VPMADD52HUQ(quotient, a, q)
	x.VPMADD52LUQ(value, a, a)
	x.VPMADD52LUQ(f.minusP, q, a)
	return a
}

// line returns t ↦ slope·t + intercept, with values below 5p/4, or residues if the intercept is nil. It
// finds slope/p mod R once, so that each value takes three multiplications.
func (f *ifma) line(slope, intercept vector) func(vector) vector {
	quotient := f.lowProduct(slope, f.inverse)
	return func(t vector) vector {
		var high vector
		if intercept == nil {
			high = f.zero()
		} else {
			high = zmm(x.VMOVDQA64, intercept)
		}
		x.VPMADD52HUQ(t, slope, high)
		q := f.lowProduct(t, quotient)
		pause()
		high = f.subtractMultiple(high, q)
		pause()
		return f.correct(high)
	}
}

func (f *ifma) lines(slope, intercept vector, t operand.Mem) func(operand.Mem) vector {
	value, step, curve := differences(f, slope, intercept, t)
	curveLessP := zmm(x.VPSUBQ, f.p, curve)
	return func(operand.Mem) vector {
		// Each sum is taken with and without p at once, so that the next value waits for two instructions only.
		present := zmm(x.VMOVDQA64, value)
		x.VPMINUQ(f.looseAdd(value, step), f.looseAdd(value, zmm(x.VPSUBQ, f.p, step)), value)
		x.VPMINUQ(f.looseAdd(step, curve), f.looseAdd(step, curveLessP), step)
		pause()
		return present
	}
}

// differences returns slope·t[0] + intercept, and its first and second differences along t. The later
// values follow from those by sums alone. The parameter n is the length of t.
func differences(f field, slope, intercept vector, t operand.Mem) (value, step, curve vector) {
	var products [3]vector
	n, offset := x.Load(x.Param("n"), x.GP64()), x.GP64()
	x.XORQ(offset, offset)
	for i := range products {
		if i > 0 { // if t has no i-th element, read the one before again: that difference is never used
			next := x.GP64()
			x.MOVQ(operand.U32(i*vecBytes), next)
			x.CMPQ(n, operand.U8(i))
			x.CMOVQGT(next, offset)
		}
		products[i] = f.mul(f.load(t.Idx(offset, 1)), slope)
	}
	step = f.sub(products[1], products[0])
	return f.add(products[0], intercept), step, f.sub(f.sub(products[2], products[1]), step)
}

// looseSum is at most p + Σ a·b/4p. In a recurrence, with a line and a residue as multipliers of
// values below v, that is p + 9v/16, so v stays below 16p/7. Clenshaw's third product, of a residue
// and a factor below 12p/5, adds 3p/5, and v stays below 128p/35 < R.
func (f *ifma) looseSum(products ...product) vector {
	s := &ifmaSum{f, f.zero(), zmm(x.VMOVDQA64, f.p)}
	for _, p := range products {
		s.addProduct(p.a, inRegister(p.b))
	}
	pause()
	if len(products) > 1 {
		s.high = f.looseAdd(s.high, top(s.low))
	}
	x.VPMADD52LUQ(s.low, f.almost, s.low)
	pause()
	return f.subtractMultiple(s.high, s.low)
}

func (*ifma) together() int { return 4 }
