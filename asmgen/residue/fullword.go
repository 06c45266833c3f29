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

func (f *fullWord) mul(a vector, factor operand.Op) vector {
	b := inRegister(factor)
	q := zmm(x.VPMULLQ, f.inverse, zmm(x.VPMULLQ, a, b))
	return f.sub(f.high(a, b, top(b)), f.high(q, f.p, f.pTop))
}

func (f *fullWord) looseAdd(a, b vector) vector                       { return f.add(a, b) }
func (f *fullWord) looseMul(a vector, b operand.Op) vector            { return f.mul(a, b) }
func (*fullWord) prepare(_, _ operand.Mem)                            {}
func (f *fullWord) mulPrepared(a vector, value, _ operand.Mem) vector { return f.mul(a, value) }
func (f *fullWord) twist(v, word vector) vector                       { return choose(v, f.sub(f.zero(), v), word) }
func (*fullWord) together() int                                       { return 1 }

func (f *fullWord) line(slope, intercept vector) func(vector) vector {
	return func(t vector) vector { return f.add(f.mul(t, slope), intercept) }
}

func (f *fullWord) looseSum(products ...product) vector {
	total := f.mul(products[0].a, products[0].b)
	for _, p := range products[1:] {
		total = f.add(total, f.mul(p.a, p.b))
	}
	return total
}

func (f *fullWord) integers() func(vector) vector {
	scale := f.load(f.constants.Offset(lowScaleOffset))
	return func(words vector) vector { return f.mul(words, scale) }
}

func (f *fullWord) shortIntegers() func(vector) vector { return f.integers() }

type fullWordSum struct {
	*fullWord
	value vector
}

func (f *fullWord) newSum() sum { return &fullWordSum{f, f.zero()} }

func (s *fullWordSum) include(v vector)       { x.VMOVDQA64(s.add(s.value, v), s.value) }
func (s *fullWordSum) addProduct(a, b vector) { s.include(s.mul(a, b)) }
func (s *fullWordSum) absorb(other sum)       { s.include(other.(*fullWordSum).value) }
func (s *fullWordSum) total() vector          { return s.value }
