package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// A symbols holds 16 Jacobi symbols, in lanes of 32 bits. Each is (a/n), negated if bit 1 of flips is set.
type symbols struct{ a, n, flips vector }

func legendreLanes() {
	function("legendreLanes", "func(values *int32, primes *uint32)",
		"legendreLanes replaces 48 unsigned values by their Legendre symbols modulo odd primes.")
	values, primes := emit.Param("values"), emit.Param("primes")
	const eachHalf = 1<<32 + 1 // puts a number in both 32-bit lanes of a word
	origin, one, two, top := emit.Zero(), broadcast(eachHalf), broadcast(2*eachHalf), broadcast(31*eachHalf)
	var sets [3]symbols // independent, to hide the latency of a step
	for i := range sets {
		sets[i] = symbols{emit.Load(at(values, i)), emit.Load(at(primes, i)), emit.Zero()}
	}
	x.Label("step")
	busy := x.K()
	x.KXORW(busy, busy, busy)
	for _, s := range sets {
		x.KORW(s.step(origin, top), busy, busy)
	}
	x.KORTESTW(busy, busy)
	x.JNZ(operand.LabelRef("step"))
	for i, s := range sets {
		coprime := x.K()
		x.VPCMPEQD(one, s.n, coprime)
		x.VPANDD(two, s.flips, s.flips)
		x.VPSUBD_Z(s.flips, one, coprime, s.flips)
		x.VMOVDQU64(s.flips, at(values, i))
	}
	finish()
}

// step is one round of the binary algorithm: it takes the factors 2 out of a, and replaces a and n by
// their difference and the smaller of them. It returns the mask of the lanes in which a was not yet 0.
func (s symbols) step(origin, top vector) reg.OpmaskVirtual {
	const xorAnd = operand.U8(0x78) // the ternary function dst ^ (b & c)
	active, swap, twos, t := x.K(), x.K(), x.ZMM(), x.ZMM()
	x.VPTESTMD(s.a, s.a, active)
	x.VPSUBD(s.a, origin, twos)
	x.VPANDD(s.a, twos, twos)
	x.VPLZCNTD(twos, twos)
	x.VPSUBD(twos, top, twos)
	x.VPSRLVD(twos, s.a, s.a)

	x.VPSRLD(operand.U8(1), s.n, t) // (2/n) = −1 where bits 1 and 2 of n differ
	x.VPXORD(s.n, t, t)
	x.VPADDD(twos, twos, twos)
	x.VPTERNLOGD(xorAnd, twos, t, active, s.flips)

	x.VPCMPUD(operand.U8(1), s.n, s.a, swap) // reciprocity, where a < n
	x.VPTERNLOGD(xorAnd, s.a, s.n, swap, s.flips)
	x.VPMAXUD(s.a, s.n, t)
	x.VPMINUD(s.a, s.n, active, s.n)
	x.VPSUBD(s.n, t, s.a)
	return active
}
