package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// fullWord is the portable kernel's arithmetic in AVX-512: Montgomery's with radix 2^64, on residues in
// [0, p) for any odd p < 2^64. Nothing is loose in it.
type fullWord struct {
	*ifma        // for p, its inverse modulo 2^64, and moving data
	pTop  vector // p/2^52
}

func newFullWord(constants operand.Mem) *fullWord {
	f := newIFMA(constants)
	return &fullWord{f, top(f.p)}
}

func top(v vector) vector { return zmm(x.VPSRLQ, operand.U8(52), v) }

// high is ⌊a·b/2^64⌋, from the pieces of 52 and 12 bits of each factor.
func (f *fullWord) high(a, b, bTop vector) vector {
	aTop, middle, upper := top(a), f.zero(), f.zero() // in units of 2^52 and 2^104
	x.VPMADD52HUQ(a, b, middle)
	x.VPMADD52HUQ(a, bTop, upper)
	x.VPMADD52LUQ(a, bTop, middle)
	x.VPMADD52HUQ(aTop, b, upper)
	x.VPMADD52LUQ(aTop, b, middle)
	x.VPMADD52LUQ(aTop, bTop, upper)
	return zmm(x.VPADDQ, zmm(x.VPSRLQ, operand.U8(12), middle), zmm(x.VPSLLQ, operand.U8(40), upper))
}

func (f *fullWord) sub(a, b vector) vector {
	borrow, d := x.K(), zmm(x.VPSUBQ, b, a)
	x.VPCMPUQ(operand.U8(1), b, a, borrow) // a < b
	x.VPADDQ(f.p, d, borrow, d)
	return d
}

func (f *fullWord) add(a, b vector) vector { return f.sub(a, zmm(x.VPSUBQ, b, f.p)) }

func (f *fullWord) mul(a vector, b operand.Op) vector { return f.looseSum(product{a, b}) }

func (f *fullWord) looseAdd(a, b vector) vector                       { return f.add(a, b) }
func (f *fullWord) looseMul(a vector, b operand.Op) vector            { return f.mul(a, b) }
func (*fullWord) prepare(_, _ operand.Mem)                            {}
func (f *fullWord) mulPrepared(a vector, value, _ operand.Mem) vector { return f.mul(a, value) }
func (f *fullWord) twist(v, word vector) vector                       { return choose(v, f.sub(f.zero(), v), word) }
func (*fullWord) together() int                                       { return 2 }

func (f *fullWord) lines(slope, intercept vector, t operand.Mem) func(operand.Mem) vector {
	value, step, curve := differences(f, slope, intercept, t)
	return func(operand.Mem) vector {
		present := zmm(x.VMOVDQA64, value)
		x.VMOVDQA64(f.add(value, step), value)
		x.VMOVDQA64(f.add(step, curve), step)
		return present
	}
}

// looseSum takes any word for the first factor of a product. The high word of a product is then at most
// p − 2, which leaves room for a carry.
func (f *fullWord) looseSum(products ...product) vector {
	var low, high vector
	for _, p := range products {
		b := inRegister(p.b)
		nextLow, nextHigh := zmm(x.VPMULLQ, p.a, b), f.high(p.a, b, top(b))
		if low != nil {
			carry := x.K()
			nextLow = zmm(x.VPADDQ, low, nextLow)
			x.VPCMPUQ(operand.U8(1), low, nextLow, carry) // nextLow < low
			x.VPADDQ_BCST(literal(1), nextHigh, carry, nextHigh)
			nextHigh = f.add(high, nextHigh)
		}
		low, high = nextLow, nextHigh
		pause()
	}
	q := zmm(x.VPMULLQ, f.inverse, low)
	pause()
	return f.sub(high, f.high(q, f.p, f.pTop))
}

func (f *fullWord) integers() func(vector) vector {
	scale := f.load(f.constants.Offset(lowScaleOffset))
	return func(words vector) vector { return f.mul(words, scale) }
}

func (f *fullWord) shortIntegers() func(vector) vector { return f.integers() }

// A fullWordSum is low + (first + second)·2^52 + upper·2^104, summed from pieces of 52 and 12 bits.
type fullWordSum struct {
	*fullWord
	low, first, second, upper vector
}

func (f *fullWord) newSum() wideSum { return &fullWordSum{f, f.zero(), f.zero(), f.zero(), f.zero()} }

func (s *fullWordSum) parts() []vector { return []vector{s.low, s.first, s.second, s.upper} }

func (s *fullWordSum) addProduct(a, b vector) {
	aTop, bTop := top(a), top(b)
	x.VPMADD52LUQ(a, b, s.low)
	x.VPMADD52HUQ(a, b, s.first)
	x.VPMADD52HUQ(a, bTop, s.upper)
	x.VPMADD52LUQ(a, bTop, s.second)
	x.VPMADD52HUQ(aTop, b, s.upper)
	x.VPMADD52LUQ(aTop, b, s.second)
	x.VPMADD52LUQ(aTop, bTop, s.upper)
}

func (s *fullWordSum) absorb(other wideSum) {
	for i, part := range other.(*fullWordSum).parts() {
		x.VPADDQ(part, s.parts()[i], s.parts()[i])
	}
}

func (s *fullWordSum) total() vector {
	middle := s.mul(s.broadcast(literal(1<<52)), s.constants.Offset(oneOffset))     // 2^52 mod p
	upper := s.mul(s.broadcast(literal(1<<40)), s.constants.Offset(lowScaleOffset)) // 2^104 mod p
	return s.looseSum(product{s.low, s.broadcast(literal(1))}, product{s.first, middle}, product{s.second, middle}, product{s.upper, upper})
}
