package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// each emits a loop that sets every vector of dst to a function of the vectors of dst and a at that place.
func (k kernel) each(f field, value func(dst, a operand.Mem) vector) {
	dst, a := emit.Param("dst"), emit.Param("a")
	repeat("vector", emit.Param("n"), k.lanes, []reg.Register{dst, a}, func() { f.put(value(at(dst), at(a)), at(dst)) })
}

func (k kernel) elementwise() {
	const scaled = "dst, a *uint64, n int, s uint64"
	k.define("load", "dst, a *uint64, n int", func(f field) {
		fromWords := f.fromWords()
		k.each(f, func(_, a operand.Mem) vector { return fromWords(f.get(a)) })
	})
	k.define("store", scaled, func(f field) {
		s, toWords := f.factor(argument("s")), f.toWords()
		k.each(f, func(_, a operand.Mem) vector { return toWords(f.times(f.get(a), s)) })
	})
	k.define("scale", scaled, func(f field) {
		s := f.factor(argument("s"))
		k.each(f, func(_, a operand.Mem) vector { return f.constant(f.times(f.get(a), s)) })
	})
	k.define("addWords", scaled, func(f field) {
		s, fromWords := f.factor(argument("s")), f.fromShortWords()
		k.each(f, func(dst, a operand.Mem) vector { return f.plus(f.get(dst), f.times(fromWords(f.get(a)), s)) })
	})
	k.define("combine", "dst, a, b *uint64, n int, s, t uint64", func(f field) {
		s, t := f.factor(argument("s")), f.factor(argument("t"))
		dst, a, b := emit.Param("dst"), emit.Param("a"), emit.Param("b")
		repeat("vector", emit.Param("n"), k.lanes, []reg.Register{dst, a, b}, func() {
			f.put(f.sum(f.times(f.get(at(a)), s), f.times(f.get(at(b)), t)), at(dst))
		})
	})
}

func (k kernel) levels() {
	k.level("forward2", 2, func(f field, v []vector, w []factor) { v[0], v[1] = f.forward(v[0], v[1], w[0], true) })
	k.level("inverse2", 2, func(f field, v []vector, w []factor) { v[0], v[1] = f.inverse(v[0], v[1], w[0], true) })
	k.level("forward4", 4, func(f field, v []vector, w []factor) {
		v[1], v[3] = f.forward(v[1], v[3], w[0], false)
		v[0], v[2] = f.forward(v[0], v[2], w[0], true)
		v[0], v[1] = f.forward(v[0], v[1], w[1], false)
		v[2], v[3] = f.forward(v[2], v[3], w[2], false)
	})
	k.level("inverse4", 4, func(f field, v []vector, w []factor) {
		v[0], v[1] = f.inverse(v[0], v[1], w[1], false)
		v[2], v[3] = f.inverse(v[2], v[3], w[2], false)
		v[0], v[2] = f.inverse(v[0], v[2], w[0], true)
		v[1], v[3] = f.inverse(v[1], v[3], w[0], true)
	})
}

// level emits a loop that applies butterflies to a vector from each of the parts of a block.
func (k kernel) level(name string, parts int, butterflies func(f field, v []vector, w []factor)) {
	k.define(name, "data *uint64, blocks, part, run int, roots, next *uint64", func(f field) {
		data, gap, run, roots, next := emit.Param("data"), emit.Param("part"), emit.Param("run"), emit.Param("roots"), emit.Param("next")
		cursor, count, threeGaps := x.GP64(), x.GP64(), x.GP64()
		x.SHLQ(operand.U8(3), gap)
		x.LEAQ(at(gap).Idx(gap, 2), threeGaps)
		places := []operand.Mem{at(cursor), at(cursor).Idx(gap, 1), at(cursor).Idx(gap, 2), at(cursor).Idx(threeGaps, 1)}[:parts]
		repeat("block", emit.Param("blocks"), 1, []reg.Register{roots}, func() {
			w := []factor{f.factor(at(roots))}
			if parts == 4 {
				w = append(w, f.factor(at(next)), f.factor(at(next).Offset(8)))
				x.ADDQ(operand.U8(16), next)
			}
			x.MOVQ(data, cursor)
			x.MOVQ(run, count)
			repeat("column", count, k.lanes, []reg.Register{cursor}, func() {
				v := make([]vector, parts)
				for i, place := range places {
					v[i] = f.get(place)
				}
				butterflies(f, v, w)
				for i, place := range places {
					f.put(v[i], place)
				}
			})
			x.LEAQ(at(data).Idx(gap, uint8(parts)), data)
		})
	})
}

// multiply emits the product of two spectra. Leaves come in pairs, modulo x^lanes − w and x^lanes + w.
func (k kernel) multiply() {
	k.define("multiply", "dst, a, b *uint64, n int, add bool, roots *uint64", func(f field) {
		dst, a, b, roots := emit.Param("dst"), emit.Param("a"), emit.Param("b"), emit.Param("roots")
		adding, leaf := x.Load(x.Param("add"), x.GP8()), f.leaf()
		repeat("pair", emit.Param("n"), 2*k.lanes, []reg.Register{dst, a, b}, func() {
			w := f.factor(at(roots))
			for i, skip := range []string{"first", "second"} {
				if i == 1 {
					w = f.negative(w)
				}
				offset := 8 * k.lanes * i
				f.put(leaf(at(a).Offset(offset), at(b).Offset(offset), w, func(add func(vector)) {
					x.TESTB(adding, adding)
					x.JZ(operand.LabelRef(skip))
					add(f.get(at(dst).Offset(offset)))
					x.Label(skip)
				}), at(dst).Offset(offset))
			}
			x.ADDQ(operand.U8(8), roots)
		})
	})
}
