package main

import (
	"fmt"
	"slices"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func at(array operand.Mem, i int) operand.Mem { return array.Offset(i * vecBytes) }

func defineElementwise() {
	for _, op := range []struct {
		name, sign string
		apply      func(f field, a, b vector) vector
	}{{"add", "+", field.add}, {"sub", "-", field.sub}} {
		define(op.name+"Vector", "dst, a, b *Vec", "sets dst[i] = a[i] "+op.sign+" b[i].", func(p pass) {
			dst, a, b := p.each("dst"), p.each("a"), p.each("b")
			p.loop(1, func(int) { p.store(op.apply(p, p.load(a), p.load(b)), dst) })
		})
	}
	define("mulVector", "dst, a, b *Vec", "sets dst[i] = a[i] * b[i].", func(p pass) {
		dst, a, b := p.each("dst"), p.each("a"), p.each("b")
		p.loop(p.together(), func(i int) { p.store(p.mul(p.load(at(a, i)), at(b, i)), at(dst, i)) })
	})
	define("scaleVector", "dst, a, factor *Vec", "sets dst[i] = a[i] * factor.", func(p pass) {
		dst, a, factor := p.each("dst"), p.each("a"), p.load(p.vecs("factor"))
		p.loop(1, func(int) { p.store(p.mul(p.load(a), factor), dst) })
	})
	define("addScaledVector", "dst, a, factor *Vec", "sets dst[i] += a[i] * factor.", func(p pass) {
		dst, a, factor := p.each("dst"), p.each("a"), p.load(p.vecs("factor"))
		p.loop(1, func(int) { p.store(p.add(p.mul(p.load(a), factor), p.load(dst)), dst) })
	})
	for _, op := range []struct {
		name    string
		convert func(field) func(vector) vector
	}{{"load", field.integers}, {"loadShort", field.shortIntegers}} {
		define(op.name+"Vector", "dst *Vec, words *uint64", "sets dst[i] = words[i].", func(p pass) {
			dst, words, residues := p.each("dst"), scalars("words"), op.convert(p)
			p.loop(p.together(), func(i int) { p.store(residues(p.broadcast(words.Offset(8*i))), at(dst, i)) }, cursor{words, 8})
		})
	}
	define("loadLanesVector", "dst *Vec", "replaces the integer in each lane of dst[i] by its residue.", func(p pass) {
		dst, residues := p.each("dst"), p.integers()
		p.loop(1, func(int) { p.store(residues(p.load(dst)), dst) })
	})
	define("twistVector", "dst *Vec, words *uint64", "is Ring.Twist.", func(p pass) {
		dst, words := p.each("dst"), scalars("words")
		p.loop(1, func(int) { p.store(p.twist(p.load(dst), p.broadcast(words)), dst) }, cursor{words, 8})
	})
}

// A term gives the factors of the i-th product of a group, in two stages. The outer function emits the
// loads that all lanes share. The inner one emits those for the lanes at an offset in a Vec.
type term func(i int) func(offset int) (a, b vector)

// defineSum emits a function that adds n products to *total. With AVX2 it takes both halves of the
// lanes in one pass, so that it reads memory once.
func defineSum(name, params, doc string, terms func(p pass) (term, []cursor)) {
	const unroll = 4
	constants := defineWide(name, params, doc, func(p pass) {
		term, cursors := terms(p)
		var sums [unroll]wideSum
		for i := range sums {
			sums[i] = p.field.(wideField).newSum()
		}
		p.loop(unroll, func(i int) { sums[i].addProduct(term(i)(0)) }, cursors...)
		for _, other := range sums[1:] {
			sums[0].absorb(other)
		}
		total := p.vecs("total")
		p.store(p.add(sums[0].total(), p.load(total)), total)
	})
	sumHalves := func(label string, halves []int) {
		p, split := newPass(&avx2{}, label, constants, 0), newSplitter()
		var sums []*avx2Sum
		for _, half := range halves {
			sums = append(sums, split.newSum(halfField(constants, half)))
		}
		term, cursors := terms(p)
		p.loop(unroll, func(i int) {
			factors := term(i)
			for h, half := range halves {
				sums[h].addProduct(factors(half))
			}
		}, cursors...)
		for h, half := range halves {
			sums[h].addTo(p.vecs("total").Offset(half))
		}
		leave()
	}
	skipIdleHalf(constants, "half")
	sumHalves("avx2", halves)
	x.Label("half")
	sumHalves("half", halves[:1])
}

func defineSums() {
	defineSum("dotVector", "total, a, b *Vec", "adds each a[i] * b[i] to total, for n <= maxDot.", func(p pass) (term, []cursor) {
		a, b := p.each("a"), p.each("b")
		return func(i int) func(int) (vector, vector) {
			return func(offset int) (vector, vector) {
				return p.load(at(a, i).Offset(offset)), p.load(at(b, i).Offset(offset))
			}
		}, nil
	})
	defineSum("dotLimbsVector", "total, a *Vec, limbs *uint64",
		"adds each a[i] * limbs[i] / radix to total, for n <= maxDot.", func(p pass) (term, []cursor) {
			a, limbs := p.each("a"), scalars("limbs")
			return func(i int) func(int) (vector, vector) {
				limb := p.limb(limbs.Offset(8 * i))
				return func(offset int) (vector, vector) { return limb, p.load(at(a, i).Offset(offset)) }
			}, []cursor{{limbs, 8}}
		})
	defineSum("dotIndexedVector", "total, a, entries *Vec, index *uint32",
		"adds each a[i] * entries[index[i]] to total, for n <= maxDot.", func(p pass) (term, []cursor) {
			a, entries, index := p.each("a"), p.vecs("entries"), scalars("index")
			return func(i int) func(int) (vector, vector) {
				entry := indexed(entries, index.Offset(4*i))
				return func(offset int) (vector, vector) {
					return p.load(at(a, i).Offset(offset)), p.load(entry.Offset(offset))
				}
			}, []cursor{{index, 4}}
		})
}

func defineIndexed() {
	define("mulIndexedVector", "dst, entries *Vec, length int, pairs *Pair", "sets dst[Dst] *= entries[Src] for each pair.", func(p pass) {
		dst, entries, pairs := p.vecs("dst"), p.lookup(), scalars("pairs")
		p.loop(1, func(int) {
			target := indexed(dst, pairs)
			p.store(p.looseMul(p.load(target), entries(pairs.Offset(4))), target)
		}, cursor{pairs, 8})
	})
	define("mulPowersVector", "dst, power, ratio *Vec, index *uint32",
		"sets dst[index[i]] *= 1 + power[i], then power[i] *= ratio[i].", func(p pass) {
			dst, power, ratio, index := p.vecs("dst"), p.each("power"), p.each("ratio"), scalars("index")
			one := p.one()
			p.loop(1, func(int) {
				target, current := indexed(dst, index), p.load(power)
				factor := p.looseAdd(current, one)
				p.store(p.looseMul(current, ratio), power)
				p.store(p.looseMul(factor, target), target)
			}, cursor{index, 4})
		})
	define("runVector", "slots *Vec, steps *Step", "sets slots[Dst] = slots[A]*slots[B] + slots[C] for each step.", func(p pass) {
		slots, steps := p.vecs("slots"), scalars("steps")
		slot := func(i int) operand.Mem { return indexed(slots, steps.Offset(4*i)) }
		p.loop(1, func(int) {
			p.store(p.add(p.mul(p.load(slot(1)), slot(2)), p.load(slot(3))), slot(0))
		}, cursor{steps, 16})
	})
}

func defineRecurrences() {
	define("recurVector", "dst, h1, h2, t, square, slope, intercept *Vec",
		"sets dst[i] = (slope*t[i] + intercept)*h1[i] + square[i]*h2[i].", func(p pass) {
			line := p.slopedLines()
			dst, h1, h2, t, square := p.each("dst"), p.each("h1"), p.each("h2"), p.each("t"), p.each("square")
			p.loop(p.together(), func(i int) {
				l := line(at(t, i))
				p.store(p.looseSum(product{p.load(at(square, i)), at(h2, i)}, product{l, at(h1, i)}), at(dst, i))
			})
		})
	define("descendVector", "b2, b1, t, square, slope, intercept, factor, power, ratio, quotient, entries *Vec, length int, index *uint32, known int",
		"is one step of Ring.Descend, in which so many of b1 and b2 are known.", func(p pass) {
			one, done := p.one(), p.label+"_done"
			for known := range 3 {
				p := p
				p.label += fmt.Sprint("_known", known)
				x.CMPQ(x.Load(x.Param("known"), x.GP64()), operand.U8(known))
				x.JNE(operand.LabelRef(p.label + "_skip"))
				p.descend(known, one)
				x.JMP(operand.LabelRef(done))
				x.Label(p.label + "_skip")
			}
			x.Label(done)
		})
}

// slopedLines is lines for the parameters slope, intercept and t.
func (p pass) slopedLines() func(operand.Mem) vector {
	return p.lines(p.load(p.vecs("slope")), p.load(p.vecs("intercept")), p.vecs("t"))
}

// descend emits a step of Clenshaw's method in which so many of b1 and b2 are known. The type
// residue.Clenshaw has the recurrence.
func (p pass) descend(known int, one vector) {
	var line func(operand.Mem) vector
	if known > 0 {
		line = p.slopedLines()
	}
	b2, factor, power, ratio := p.each("b2"), p.each("factor"), p.each("power"), p.each("ratio")
	b1, t, square, quotient := p.each("b1"), p.each("t"), p.each("square"), p.each("quotient")
	entries, index := p.lookup(), scalars("index")
	p.loop(p.together(), func(i int) {
		b2, factor, power, ratio, quotient := at(b2, i), at(factor, i), at(power, i), at(ratio, i), at(quotient, i)
		var products []product
		if known > 0 {
			products = []product{{line(at(t, i)), at(b1, i)}}
		}
		var next vector
		if known == 2 {
			next = p.mulPrepared(p.load(power), ratio, quotient)
		} else {
			next = p.looseMul(p.load(power), ratio)
		}
		if known == 1 { // the later steps use the prepared ratio; a sum of one step does not pay for it
			p.prepare(ratio, quotient)
		}
		pause()
		products = slices.Insert(products, 0, product{p.load(factor), entries(index.Offset(4 * i))})
		p.store(next, power)
		p.store(p.looseAdd(next, one), factor)
		if known == 2 {
			products = slices.Insert(products, 0, product{p.load(at(square, i)), b2})
		}
		p.store(p.looseSum(products...), b2)
	}, cursor{index, 4})
}
