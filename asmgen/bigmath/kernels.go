package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// A field emits Montgomery's arithmetic with R = 2^52 modulo a prime p < 2^50.
type field struct{ p, twice, inverseOfP vector }

// A factor is w < p with w/p mod R.
type factor struct{ w, overP vector }

// define emits a function whose last parameters are p and 1/p mod R.
func define(name, params, doc string, body func(f field)) {
	x.TEXT(name, x.NOSPLIT, "func("+params+", p, inverse uint64)")
	x.Doc(name + " " + doc)
	x.Pragma("noescape")
	p := broadcast(emit.Param("p"))
	body(field{p, add(p, p), broadcast(emit.Param("inverse"))})
	x.VZEROUPPER()
	x.RET()
}

func (f field) factor(w vector) factor { return factor{w, addLow(emit.Zero(), w, f.inverseOfP)} }

// mul is a·w/R between −p and p, for a < 4p.
func (f field) mul(a vector, w factor) vector {
	multiple := addLow(emit.Zero(), a, w.overP)
	return sub(addHigh(emit.Zero(), a, w.w), addHigh(emit.Zero(), multiple, f.p))
}

func (f field) canonical(a vector) vector { return below(f.p, below(f.twice, a)) }

func (f field) forward(a, b vector, w factor) (vector, vector) {
	a, b = add(below(f.twice, a), f.p), f.mul(b, w)
	return add(a, b), sub(a, b)
}

func (f field) inverse(a, b vector, w factor) (vector, vector) {
	return below(f.twice, add(a, b)), add(f.mul(sub(add(a, f.twice), b), w), f.p)
}

func reduceWords() {
	const doc = "reduces any words to below 2p, for 2^50 − p < 2^35."
	define("reduceWords", "dst, src *uint64, vectors int", doc, func(f field) {
		dst, src, top := emit.Param("dst"), emit.Param("src"), x.GP64()
		x.MOVQ(operand.U64(1<<50), top)
		gap := sub(broadcast(top), f.p)
		x.DECQ(top)
		mask := broadcast(top)
		repeat("vector", emit.Param("vectors"), []reg.Register{dst, src}, func() {
			low, high := emit.Load(at(src)), x.ZMM()
			x.VPSRLQ(operand.U8(50), low, high)
			x.VPANDQ(mask, low, low)
			x.VMOVDQU64(addLow(low, high, gap), at(dst))
		})
	})
}

func level(name, doc string, butterfly func(f field, a, b vector, w factor) (vector, vector)) {
	define(name, "data *uint64, blocks, half int, roots *uint64", doc, func(f field) {
		data, roots, half, gap := emit.Param("data"), emit.Param("roots"), emit.Param("half"), emit.Param("half")
		x.SHLQ(operand.U8(6), gap)
		repeat("block", emit.Param("blocks"), nil, func() {
			w, count := f.factor(broadcast(at(roots))), x.GP64()
			x.MOVQ(half, count)
			repeat("pair", count, []reg.Register{data}, func() {
				a, b := butterfly(f, emit.Load(at(data)), emit.Load(at(data).Idx(gap, 1)), w)
				x.VMOVDQU64(a, at(data))
				x.VMOVDQU64(b, at(data).Idx(gap, 1))
			})
			x.ADDQ(gap, data)
			x.ADDQ(operand.U8(8), roots)
		})
	})
}

func multiplyLeaves() {
	const doc = "sets each pair of vectors of a to a·b/R modulo x^8 − w and x^8 + w, below 2p."
	define("multiplyLeaves", "a, b *uint64, pairs int, roots *uint64", doc, func(f field) {
		a, b, roots, pairs := emit.Param("a"), emit.Param("b"), emit.Param("roots"), emit.Param("pairs")
		// The lanes of b are read from memory, so they are reduced there first.
		cursor, count := emit.Param("b"), emit.Param("pairs")
		x.ADDQ(count, count)
		repeat("reduce", count, []reg.Register{cursor}, func() {
			x.VMOVDQU64(f.canonical(emit.Load(at(cursor))), at(cursor))
		})
		repeat("pair", pairs, []reg.Register{a, a, b, b}, func() {
			w := broadcast(at(roots))
			f.leaf(at(a), at(b), f.factor(w))
			f.leaf(at(a).Offset(vecBytes), at(b).Offset(vecBytes), f.factor(sub(f.p, w)))
			x.ADDQ(operand.U8(8), roots)
		})
	})
}

// leaf sums b_i · (a·x^i mod x^8 − w) and reduces once.
func (f field) leaf(to, b operand.Mem, w factor) {
	a := f.canonical(emit.Load(to))
	wrapped := below(f.p, add(f.mul(a, w), f.p))
	lows, highs := [2]vector{emit.Zero(), emit.Zero()}, [2]vector{emit.Load(f.p), emit.Zero()}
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
	high := add(add(highs[0], highs[1]), overflow) // below p + 8p²/R < 3p
	high = sub(high, addHigh(emit.Zero(), addLow(emit.Zero(), low, f.inverseOfP), f.p))
	x.VMOVDQU64(below(f.twice, high), to)
}

func combineVectors() {
	const doc = "sets dst to (s·a + t·b)/R below p, for s, t < p and a, b < 4p."
	define("combineVectors", "dst, a, b *uint64, vectors int, s, t uint64", doc, func(f field) {
		dst, a, b := emit.Param("dst"), emit.Param("a"), emit.Param("b")
		s, t := f.factor(broadcast(emit.Param("s"))), f.factor(broadcast(emit.Param("t")))
		repeat("vector", emit.Param("vectors"), []reg.Register{dst, a, b}, func() {
			sum := add(add(f.mul(emit.Load(at(a)), s), f.twice), f.mul(emit.Load(at(b)), t))
			x.VMOVDQU64(f.canonical(sum), at(dst))
		})
	})
}
