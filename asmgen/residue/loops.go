package main

import "github.com/mmcloughlin/avo/operand"

func defineElementwise() {
	for _, op := range []struct {
		name, sign string
		apply      func(f field, a, b vector) vector
	}{{"add", "+", field.add}, {"sub", "-", field.sub}, {"mul", "*", field.mul}} {
		define(op.name+"Vector", "dst, a, b *Vec", "sets dst[i] = a[i] "+op.sign+" b[i].", func(p pass) {
			dst, a, b := p.vecs("dst"), p.vecs("a"), p.vecs("b")
			p.loop(1, each(dst, a, b), func(int) { p.store(op.apply(p, p.load(a), p.load(b)), dst) })
		})
	}
	define("scaleVector", "dst, a, factor *Vec", "sets dst[i] = a[i] * factor.", func(p pass) {
		dst, a, factor := p.vecs("dst"), p.vecs("a"), p.load(p.vecs("factor"))
		p.loop(1, each(dst, a), func(int) { p.store(p.mul(p.load(a), factor), dst) })
	})
	define("addScaledVector", "dst, a, factor *Vec", "sets dst[i] += a[i] * factor.", func(p pass) {
		dst, a, factor := p.vecs("dst"), p.vecs("a"), p.load(p.vecs("factor"))
		p.loop(1, each(dst, a), func(int) { p.store(p.add(p.mul(p.load(a), factor), p.load(dst)), dst) })
	})
	define("loadVector", "dst *Vec, words *uint64", "sets dst[i] = words[i].", func(p pass) {
		dst, words := p.vecs("dst"), scalars("words")
		p.loop(1, append(each(dst), cursor{words, 8}), func(int) { p.store(p.word(words), dst) })
	})
	define("recurVector", "dst, h1, h2, t, square, slope, intercept *Vec",
		"sets dst[i] = (slope*t[i] + intercept)*h1[i] + square[i]*h2[i].", func(p pass) {
			dst, h1, h2, t, square := p.vecs("dst"), p.vecs("h1"), p.vecs("h2"), p.vecs("t"), p.vecs("square")
			line := p.line(p.load(p.vecs("slope")), p.load(p.vecs("intercept")))
			p.loop(1, each(dst, h1, h2, t, square), func(int) {
				p.store(p.looseMulMulAdd(line(p.load(t)), p.load(h1), p.load(square), p.load(h2)), dst)
			})
		})
}

// accumulate adds to *total the products that factors yields, in sums that run side by side.
func (p pass) accumulate(cursors []cursor, factors func(i int) (a, b vector)) {
	sums := []sum{p.newSum(), p.newSum(), p.newSum(), p.newSum()}
	p.loop(len(sums), cursors, func(i int) { sums[i].addProduct(factors(i)) })
	for _, other := range sums[1:] {
		sums[0].absorb(other)
	}
	total := p.vecs("total")
	p.store(p.add(sums[0].total(), p.load(total)), total)
}

func defineSums() {
	at := func(array operand.Mem, i int) operand.Mem { return array.Offset(i * vecBytes) }
	define("dotVector", "total, a, b *Vec", "adds each a[i] * b[i] to total, for n <= maxDot.", func(p pass) {
		a, b := p.vecs("a"), p.vecs("b")
		p.accumulate(each(a, b), func(i int) (vector, vector) { return p.load(at(a, i)), p.load(at(b, i)) })
	})
	define("dotLimbsVector", "total, a *Vec, limbs *uint64",
		"adds each a[i] * limbs[i] / radix to total, for n <= maxDot.", func(p pass) {
			a, limbs := p.vecs("a"), scalars("limbs")
			p.accumulate(append(each(a), cursor{limbs, 8}), func(i int) (vector, vector) {
				return p.limb(limbs.Offset(8 * i)), p.load(at(a, i))
			})
		})
	define("dotIndexedVector", "total, a, table *Vec, index *uint32",
		"adds each a[i] * table[index[i]] to total, for n <= maxDot.", func(p pass) {
			a, table, index := p.vecs("a"), p.vecs("table"), scalars("index")
			p.accumulate(append(each(a), cursor{index, 4}), func(i int) (vector, vector) {
				return p.load(at(a, i)), p.load(indexed(table, index.Offset(4*i)))
			})
		})
}

func defineIndexed() {
	define("mulIndexedVector", "dst, table *Vec, pairs *Pair", "sets dst[Dst] *= table[Src] for each pair.", func(p pass) {
		dst, table, pairs := p.vecs("dst"), p.vecs("table"), scalars("pairs")
		p.loop(1, []cursor{{pairs, 8}}, func(int) {
			target := indexed(dst, pairs)
			p.store(p.looseMul(p.load(target), p.load(indexed(table, pairs.Offset(4)))), target)
		})
	})
	define("mulPowersVector", "dst, power, ratio *Vec, index *uint32",
		"sets dst[index[i]] *= 1 + power[i], then power[i] *= ratio[i].", func(p pass) {
			dst, power, ratio, index := p.vecs("dst"), p.vecs("power"), p.vecs("ratio"), scalars("index")
			one := p.one()
			p.loop(1, append(each(power, ratio), cursor{index, 4}), func(int) {
				target, current := indexed(dst, index), p.load(power)
				p.store(p.looseMul(p.load(target), p.looseAdd(current, one)), target)
				p.store(p.looseMul(current, p.load(ratio)), power)
			})
		})
	define("runVector", "slots *Vec, steps *Step", "sets slots[Dst] = slots[A]*slots[B] + slots[C] for each step.", func(p pass) {
		slots, steps := p.vecs("slots"), scalars("steps")
		slot := func(i int) operand.Mem { return indexed(slots, steps.Offset(4*i)) }
		p.loop(1, []cursor{{steps, 16}}, func(int) {
			p.store(p.add(p.mul(p.load(slot(1)), p.load(slot(2))), p.load(slot(3))), slot(0))
		})
	})
}
