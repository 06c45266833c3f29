package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/quadl/quadl/asmgen/emit"
)

// montgomery is arithmetic with R = 2^52 modulo p < 2^50. A loose residue is below 4p, a tight one
// below 2p, and a factor is w·R mod p. The constants are p, 1/p mod R, R² mod p and ⌊2^64/p⌋.
type montgomery struct {
	constants                    operand.Mem
	p, twice, inverseOfP, origin vector
}

func newMontgomery(constants operand.Mem) field {
	p := broadcast(constants)
	return montgomery{constants, p, add(p, p), broadcast(constants.Offset(8)), emit.Zero()}
}

// zero is a new register of zeros. It copies origin, because avo takes the XOR in emit.Zero for a read
// of its register, and would reserve that register from the start of the function.
func (f montgomery) zero() vector { return emit.Load(f.origin) }

func (montgomery) get(from operand.Mem) vector      { return emit.Load(from) }
func (montgomery) put(v vector, to operand.Mem)     { x.VMOVDQU64(v, to) }
func (f montgomery) factor(from operand.Mem) factor { return f.prepare(broadcast(from)) }
func (f montgomery) negative(w factor) factor       { return f.prepare(sub(f.p, w.w)) }
func (f montgomery) prepare(w vector) factor        { return factor{w, addLow(f.zero(), w, f.inverseOfP)} }

// times is a·w/R between −p and p, for a < R.
func (f montgomery) times(a vector, w factor) vector {
	multiple := addLow(f.zero(), a, w.overP)
	return sub(addHigh(f.zero(), a, w.w), addHigh(f.zero(), multiple, f.p))
}

func (f montgomery) sum(s, t vector) vector      { return f.plus(add(s, f.p), t) }
func (f montgomery) plus(tight, s vector) vector { return below(f.twice, add(add(tight, f.p), s)) }

// constant takes a product, between −p and p, to the residue from 0 to p − 1.
func (f montgomery) constant(s vector) vector {
	v := add(s, f.p)
	x.VPMINUQ(s, v, v)
	return v
}

func (f montgomery) forward(a, b vector, w factor, _ bool) (vector, vector) {
	a, b = add(below(f.twice, a), f.p), f.times(b, w)
	return add(a, b), sub(a, b)
}

func (f montgomery) inverse(a, b vector, w factor, _ bool) (vector, vector) {
	return below(f.twice, add(a, b)), add(f.times(sub(add(a, f.twice), b), w), f.p)
}

// fromWords is Barrett's reduction. The quotient falls short by under 3, so the result is loose.
func (f montgomery) fromWords() func(vector) vector {
	reciprocal, minusP, mask := broadcast(f.constants.Offset(24)), sub(f.zero(), f.p), x.GP64()
	x.MOVQ(operand.U64(1<<52-1), mask)
	low52 := broadcast(mask)
	return func(words vector) vector {
		top := x.ZMM()
		x.VPSRLQ(operand.U8(12), words, top)
		x.VPANDQ(low52, addLow(words, addHigh(f.zero(), top, reciprocal), minusP), words)
		return words
	}
}

func (montgomery) fromShortWords() func(vector) vector { return func(v vector) vector { return v } }
func (f montgomery) toWords() func(vector) vector      { return f.constant }

// leaf multiplies two polynomials modulo x^8 − w, as Σ b_i·(a·x^i). It multiplies a by R first, so that
// one Montgomery reduction of each sum gives the product itself.
func (f montgomery) leaf() func(a, b operand.Mem, w factor, addend func(func(vector))) vector {
	rSquared, fourP := f.factor(f.constants.Offset(16)), add(f.twice, f.twice)
	eightP := add(fourP, fourP)
	return func(from, b operand.Mem, w factor, addend func(func(vector))) vector {
		a := f.constant(f.times(f.get(from), rSquared))
		wrapped := f.constant(f.times(a, w))
		lows, highs := [2]vector{f.zero(), f.zero()}, [2]vector{emit.Load(f.p), f.zero()}
		addend(func(v vector) { x.VMOVDQU64(v, highs[1]) })
		for i := range 8 {
			shifted, scalar := a, broadcast(b.Offset(8*i))
			if i > 0 {
				shifted = x.ZMM()
				x.VALIGNQ(operand.U8(8-i), wrapped, a, shifted)
			}
			addLow(lows[i&1], shifted, scalar)
			addHigh(highs[i&1], shifted, scalar)
		}
		low, overflow := add(lows[0], lows[1]), x.ZMM()
		x.VPSRLQ(operand.U8(52), low, overflow)
		high := add(add(highs[0], highs[1]), overflow) // below p + 4p + 8·4p²/R + 8 < 16p
		high = sub(high, addHigh(f.zero(), addLow(f.zero(), low, f.inverseOfP), f.p))
		return below(f.twice, below(fourP, below(eightP, high)))
	}
}

func broadcast(from operand.Op) vector { return emit.ZMM(x.VPBROADCASTQ, from) }

func add(a, b vector) vector { return emit.ZMM(x.VPADDQ, b, a) }

func sub(a, b vector) vector { return emit.ZMM(x.VPSUBQ, b, a) }

// below takes a < 2m to a or a − m, whichever is below m.
func below(m, a vector) vector {
	v := sub(a, m)
	x.VPMINUQ(a, v, v)
	return v
}

// addLow and addHigh add a half of the 104-bit product a·b to sum, in place.
func addLow(sum, a, b vector) vector {
	x.VPMADD52LUQ(a, b, sum)
	return sum
}

func addHigh(sum, a, b vector) vector {
	x.VPMADD52HUQ(a, b, sum)
	return sum
}
