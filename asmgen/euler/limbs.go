package main

import (
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/quadl/quadl/asmgen/emit"
)

func invertLanes() {
	function("invertLanes", "func(dst *uint64, limbs int, primes *uint32, exponent int)",
		"invertLanes writes the first limbs of 1/p^exponent for 8 primes with p^exponent < 2^52.")
	dst, limbs, exponent := emit.Param("dst"), emit.Param("limbs"), emit.Param("exponent")
	p, q, rest := x.ZMM(), broadcast(math.Float64bits(1)), broadcast(math.Float64bits(1))
	x.VCVTUDQ2PD(at(emit.Param("primes"), 0), p)
	repeat("power", exponent, func() { x.VMULPD(p, q, q) })

	// Long division in doubles. As inverse is short of 2^52/q by under one part in 2^52,
	// ⌊rest·inverse⌋ is the digit or one less, and the remainder below 2q is exact.
	radix, inverse, one := broadcast(math.Float64bits(1<<limbBits)), x.ZMM(), broadcast(1)
	x.VDIVPD_RD_SAE(q, radix, inverse)
	repeat("limb", limbs, func() {
		biased, digit, short := emit.Load(radix), x.ZMM(), x.K()
		x.VFMADD231PD_RD_SAE(rest, inverse, biased)
		x.VSUBPD(radix, biased, digit)
		x.VMULPD(radix, rest, rest)
		x.VFNMADD231PD(digit, q, rest)
		x.VCMPPD(operand.U8(0x1d), q, rest, short) // rest ≥ q
		x.VSUBPD(q, rest, short, rest)
		x.VPXORQ(radix, biased, biased)
		x.VPADDQ(one, biased, short, biased)
		x.VMOVDQU64(biased, at(dst, 0))
		advance(dst, 1)
	})
	finish()
}

// storeLimb stores the low 52 bits of sum + carry and leaves the rest in carry.
func storeLimb(sum, carry, mask vector, to operand.Mem) {
	x.VPADDQ(carry, sum, sum)
	x.VPSRLQ(operand.U8(limbBits), sum, carry)
	x.VPANDQ(mask, sum, sum)
	x.VMOVDQU64(sum, to)
}

func squareLanes() {
	function("squareLanes", "func(dst, src *uint64, blocks int)",
		"squareLanes writes the first n = 4·blocks limbs of the square of n limbs, short by under",
		"2n+2 in the last. The sums fit a word for n ≤ 2040.")
	src, block := emit.Param("src"), emit.Param("blocks")
	dst := offset(emit.Param("dst"), block, 2)
	mask, carry := broadcast(1<<limbBits-1), emit.Zero()

	// The product a_i·a_j adds its high half to limb i+j and its low half to limb i+j+1.
	// Block b, from the last to the first, sums the diagonals i+j = 4b … 4b+3.
	pending := emit.Zero() // the high halves of diagonal 4b + 4, from the block done before
	first := x.GP64()
	x.MOVQ(block, first)
	x.Label("block")
	var low, high [4]vector
	for d := range low {
		low[d], high[d] = emit.Zero(), emit.Zero()
	}
	multiply := func(d int, a, b vector) {
		x.VPMADD52LUQ(a, b, low[d])
		x.VPMADD52HUQ(a, b, high[d])
	}
	left, pairs := x.GP64(), x.GP64()
	x.MOVQ(src, left)
	x.LEAQ(operand.Mem{Base: block, Disp: -1}, pairs)
	right := offset(src, pairs, 2)
	x.TESTQ(pairs, pairs)
	x.JZ(operand.LabelRef("middle"))
	repeat("pair", pairs, func() { // i < 2b, two at a time
		var window [5]vector
		for j := range window {
			window[j] = emit.Load(at(right, j-1))
		}
		for i := range 2 {
			a := emit.Load(at(left, i))
			for d := range low {
				multiply(d, a, window[d+1-i])
			}
		}
		advance(left, 2)
		advance(right, -2)
	})
	x.Label("middle") // i = 2b and 2b+1; then the doubling, and the two squares
	a := [4]vector{emit.Load(at(left, 0)), emit.Load(at(left, 1)), emit.Load(at(left, 2)), emit.Load(at(left, 3))}
	multiply(1, a[0], a[1])
	multiply(2, a[0], a[2])
	multiply(3, a[0], a[3])
	multiply(3, a[1], a[2])
	for d := range low {
		x.VPADDQ(low[d], low[d], low[d])
		x.VPADDQ(high[d], high[d], high[d])
	}
	multiply(0, a[0], a[0])
	multiply(2, a[1], a[1])

	x.CMPQ(block, first)
	x.JE(operand.LabelRef("store"))
	x.VPADDQ(low[3], pending, pending)
	storeLimb(pending, carry, mask, at(dst, 0))
	x.Label("store")
	advance(dst, -4)
	for d := 3; d > 0; d-- {
		x.VPADDQ(low[d-1], high[d], high[d])
		storeLimb(high[d], carry, mask, at(dst, d))
	}
	x.VMOVDQU64(high[0], pending)
	x.DECQ(block)
	x.JNZ(operand.LabelRef("block"))
	storeLimb(pending, carry, mask, at(dst, 0))
	finish()
}

func scaleLanes() {
	function("scaleLanes", "func(number *uint64, limbs int, primes *uint32)",
		"scaleLanes multiplies limbs 1 … limbs by the primes, and writes the overflow to limb 0.")
	limbs := emit.Param("limbs")
	number, p := offset(emit.Param("number"), limbs, 0), x.ZMM()
	x.VPMOVZXDQ(at(emit.Param("primes"), 0), p)
	mask, carry, high := broadcast(1<<limbBits-1), emit.Zero(), emit.Zero()
	repeat("limb", limbs, func() {
		limb, sum := emit.Load(at(number, 0)), emit.Load(high)
		x.VPMADD52LUQ(limb, p, sum)
		x.VPXORQ(high, high, high)
		x.VPMADD52HUQ(limb, p, high)
		storeLimb(sum, carry, mask, at(number, 0))
		advance(number, -1)
	})
	storeLimb(high, carry, mask, at(number, 0))
	finish()
}

func addLanes() {
	function("addLanes", "func(sum, term *uint64, limbs int, signs *int32)",
		"addLanes adds 8 signs times the term's limbs to the sum's, without carrying.")
	sum, term, limbs := emit.Param("sum"), emit.Param("term"), emit.Param("limbs")
	signs, plus, minus, origin := x.ZMM(), x.K(), x.K(), emit.Zero()
	x.VPMOVSXDQ(at(emit.Param("signs"), 0), signs)
	x.VPCMPGTQ(origin, signs, plus)
	x.VPCMPGTQ(signs, origin, minus)
	repeat("limb", limbs, func() {
		total, limb := emit.Load(at(sum, 0)), emit.Load(at(term, 0))
		x.VPADDQ(limb, total, plus, total)
		x.VPSUBQ(limb, total, minus, total)
		x.VMOVDQU64(total, at(sum, 0))
		advance(sum, 1)
		advance(term, 1)
	})
	finish()
}
