package main

import (
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// With AVX2 a limb has 43 bits and is held in a double, and the eight lanes take two registers, the halves.
//
// A product is split exactly into two parts. Adding it to highOrigin rounds it to a multiple of 2^43,
// the high part. The rounding error, of either sign, is the low part, and is added to lowOrigin. Read
// as an integer, each of the two doubles is then the bits of its origin plus its part.
//
// The loops write "raw" limbs: the integer sum of such a high and such a low double, which is the
// limb's value plus rawZero. carryDoubles takes raw limbs to doubles of 43 bits again.
const (
	doubleLimbBits = 43
	highOrigin     = 1 << (52 + doubleLimbBits)
	lowOrigin      = 3 << 51
	halves         = 2
)

var rawZero = math.Float64bits(highOrigin) + math.Float64bits(lowOrigin)

func doubleLanes() {
	invertDoubles()
	squareDoubles()
	scaleDoubles()
	carryDoubles()
	addDoubles()
}

// half addresses lanes 4h to 4h + 3 of the i-th limb from a pointer.
func half(pointer reg.Register, i, h int) operand.Mem {
	return at(pointer, i).Offset(h * vecBytes / halves)
}

// A split is a sum of products, in its two parts. The high part must stay below 2^52 multiples of 2^43.
type split struct{ high, low vector }

func origins() split { return split{emit.Literal(highOrigin), emit.Literal(lowOrigin)} }

func (s split) copy() split { return split{emit.Duplicate(s.high), emit.Duplicate(s.low)} }

// add adds a·b: its rounded value to the high part, and the rounding error to the low part.
func (s split) add(a vector, b operand.Op) {
	lost := emit.Duplicate(s.high)
	x.VFMADD231PD(b, a, s.high)
	x.VSUBPD(s.high, lost, lost)
	x.VFMADD231PD(b, a, lost)
	x.VADDPD(lost, s.low, s.low)
}

// putRaw stores the raw limb with these two parts.
func putRaw(high vector, low operand.Op, to operand.Mem) {
	x.VMOVUPD(emit.Apply(x.VPADDQ, high, low), to)
}

func invertDoubles() {
	function("invertDoubles", "func(dst *uint64, limbs int, divisors, inverses *[8]float64)",
		"invertDoubles writes raw limbs of 1/q for 1 < q < 2^43, given 2^43/q. Each is the nearest digit,",
		"so the last has the sign of what the others leave.")
	dst, limbs, divisors, inverses := emit.Param("dst"), emit.Param("limbs"), emit.Param("divisors"), emit.Param("inverses")
	origin, radix, rests := origins(), emit.Literal(1<<doubleLimbBits), [halves]vector{emit.Literal(1), emit.Literal(1)}
	repeat("limb", limbs, func() {
		for h, rest := range rests {
			digit := emit.Duplicate(origin.low)
			x.VFMADD231PD(half(inverses, 0, h), rest, digit)
			putRaw(origin.high, digit, half(dst, 0, h))
			x.VMULPD(radix, rest, rest)
			x.VFNMADD231PD(half(divisors, 0, h), emit.Apply(x.VSUBPD, digit, origin.low), rest)
		}
		advance(dst, 1)
	})
	finish()
}

func squareDoubles() {
	function("squareDoubles", "func(dst, src *uint64, blocks int)",
		"squareDoubles writes n + 1 raw limbs of the square of n = 2·blocks < 512 limbs, from the products",
		"x_i·x_j with i + j < n.")
	dst, src, blocks, origin := emit.Param("dst"), emit.Param("src"), emit.Param("blocks"), origins()
	block, top := x.GP64(), x.GP64()
	x.MOVQ(operand.U32(0), block)
	x.MOVQ(src, top)
	for h := range halves {
		x.VMOVUPD(origin.low, half(dst, 0, h))
	}
	// Block b sums the diagonals i + j = 2b and 2b + 1, and top is at limb 2b.
	repeat("block", blocks, func() {
		sums := [halves][2]split{{origin.copy(), origin.copy()}, {origin.copy(), origin.copy()}}
		left, right, pairs := x.GP64(), x.GP64(), x.GP64()
		x.MOVQ(src, left)
		x.MOVQ(top, right)
		x.MOVQ(block, pairs)
		x.TESTQ(pairs, pairs)
		x.JZ(operand.LabelRef("middle"))
		repeat("pair", pairs, func() {
			for h, sum := range sums {
				a := emit.Duplicate(half(left, 0, h))
				x.VADDPD(a, a, a)
				sum[0].add(a, emit.Duplicate(half(right, 0, h)))
				sum[1].add(a, emit.Duplicate(half(right, 1, h)))
			}
			advance(left, 1)
			advance(right, -1)
		})
		x.Label("middle")
		for h, sum := range sums {
			a := emit.Duplicate(half(left, 0, h))
			sum[0].add(a, a)
			x.VADDPD(a, a, a)
			sum[1].add(a, half(left, 1, h))
			putRaw(sum[0].high, half(dst, 0, h), half(dst, 0, h))
			putRaw(sum[1].high, sum[0].low, half(dst, 1, h))
			x.VMOVUPD(sum[1].low, half(dst, 2, h))
		}
		advance(dst, 2)
		advance(top, 2)
		x.ADDQ(operand.U8(1), block)
	})
	for h := range halves {
		putRaw(origin.high, half(dst, 0, h), half(dst, 0, h))
	}
	finish()
}

func scaleDoubles() {
	function("scaleDoubles", "func(number *uint64, limbs int, primes *[8]float64)",
		"scaleDoubles sets the raw limbs 0 … limbs to the primes times the limbs 1 … limbs.")
	number, limbs, primes, origin := emit.Param("number"), emit.Param("limbs"), emit.Param("primes"), origins()
	lows := [halves]vector{emit.Duplicate(origin.low), emit.Duplicate(origin.low)}
	repeat("limb", limbs, func() {
		for h, low := range lows {
			product := origin.copy()
			product.add(emit.Duplicate(half(number, 1, h)), half(primes, 0, h))
			putRaw(product.high, low, half(number, 0, h))
			x.VMOVUPD(product.low, low)
		}
		advance(number, 1)
	})
	for h, low := range lows {
		putRaw(origin.high, low, half(number, 0, h))
	}
	finish()
}

func carryDoubles() {
	function("carryDoubles", "func(number *uint64, limbs int)",
		"carryDoubles takes the raw limbs of a number from 0 to 1 to its limbs.")
	limbs := emit.Param("limbs")
	number, unit, mask := offset(emit.Param("number"), limbs, 0), emit.Literal(1<<52), emit.LiteralBits(1<<doubleLimbBits-1)
	noCarry := emit.LiteralBits(rawZero >> doubleLimbBits) // rawZero keeps every sum positive
	carries := [halves]vector{emit.Duplicate(noCarry), emit.Duplicate(noCarry)}
	repeat("limb", limbs, func() {
		advance(number, -1)
		for h, carry := range carries {
			sum := emit.Apply(x.VPADDQ, emit.Apply(x.VPSUBQ, emit.Duplicate(half(number, 0, h)), noCarry), carry)
			x.VPSRLQ(operand.U8(doubleLimbBits), sum, carry)
			x.VMOVUPD(emit.Apply(x.VSUBPD, emit.Apply(x.VORPD, emit.Apply(x.VANDPD, sum, mask), unit), unit), half(number, 0, h))
		}
	})
	finish()
}

func addDoubles() {
	function("addDoubles", "func(sum, term *uint64, limbs int, signs *[8]float64)",
		"addDoubles adds 8 signs times the term's limbs to the sum's, which are integers, without carrying.")
	sum, term, limbs, signs := emit.Param("sum"), emit.Param("term"), emit.Param("limbs"), emit.Param("signs")
	origin := emit.Literal(lowOrigin)
	repeat("limb", limbs, func() {
		for h := range halves {
			signed := emit.Duplicate(origin)
			x.VFMADD231PD(half(signs, 0, h), emit.Duplicate(half(term, 0, h)), signed)
			x.VMOVUPD(emit.Apply(x.VPADDQ, emit.Apply(x.VPSUBQ, signed, origin), half(sum, 0, h)), half(sum, 0, h))
		}
		advance(sum, 1)
		advance(term, 1)
	})
	finish()
}
