package main

import (
	"fmt"
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// defineAscend emits Ring.Ascend, with so many sums at each step.
func defineAscend(name string, width int) {
	constants := declare(name, "sums, h1, h2, t, square, slope, intercept, table *Vec, index *uint32, stride, steps int",
		"is Ring.Ascend for steps >= 1 and n <= maxDot, with the stride in bytes.")
	f := newIFMA(operand.Mem{Base: constants})
	ascend(pass{field: f, label: "ifma"}, width, f.line, func() sum { return f.emptySum() })
	leave()
	x.Label("avx2")
	for i, half := range halves {
		f := newAVX2(operand.Mem{Base: constants, Disp: half})
		s := splitter{f.offset, broadcast(math.Float64bits(highBase + lowBase))}
		ascend(pass{field: f, label: fmt.Sprint("half", i), offset: half}, width, f.line, func() sum { return s.newSum(func() *avx2 { return f }) })
	}
	leave()
}

// ascend emits the loop over the steps, and within it the loop over the terms, for the lanes of one pass.
func ascend(p pass, width int, newLine func(slope, intercept vector) func(vector) vector, newSum func() sum) {
	sums, slope, intercept, table := p.vecs("sums"), p.vecs("slope"), p.vecs("intercept"), p.vecs("table")
	h1, h2, steps := p.vecs("h1"), p.vecs("h2"), scalars("steps").Base

	x.Label(p.label + "_step")
	p = newPass(p.field, p.label, nil, p.offset)
	line, totals := newLine(p.load(slope), p.load(intercept)), make([]sum, width)
	for c := range totals {
		totals[c] = newSum()
	}
	t, square, index := p.each("t"), p.each("square"), scalars("index")
	_, wide := p.field.(wideField)
	nextRow, fetches := x.GP64(), !wide && p.offset == 0 // the first half brings the table's next row into the cache
	if fetches {
		x.MOVQ(scalars("stride").Base, nextRow)
		x.ADDQ(table.Base, nextRow)
	}
	h, older := h1.Idx(p.position, 1), h2.Idx(p.position, 1)
	addToTotals := func() vector {
		value, entry := p.load(h), indexed(table, index)
		for c, total := range totals {
			if fetches {
				x.PREFETCHT0(at(operand.Mem{Base: nextRow}.Idx(entry.Index, 1), c))
			}
			total.addProduct(value, p.load(at(entry, c)))
		}
		return value
	}
	p.loop(1, func(int) {
		if wide {
			value := addToTotals()
			p.store(p.looseSum(product{p.load(square), p.load(older)}, product{line(p.load(t)), value}), older)
			return
		}
		l := line(p.load(t)) // first, as its result takes long; h and older stay in memory, for lack of registers
		addToTotals()
		p.store(p.looseSum(product{p.load(square), older}, product{l, h}), older)
	}, cursor{index, 4})
	for c, total := range totals {
		p.store(total.total(), at(sums, c))
	}
	x.XCHGQ(h1.Base, h2.Base)
	x.ADDQ(scalars("stride").Base, table.Base)
	for _, c := range []cursor{{sums, width * vecBytes}, {slope, vecBytes}, {intercept, vecBytes}} {
		x.ADDQ(operand.U32(c.stride), c.at.Base)
	}
	x.DECQ(steps)
	x.JNZ(operand.LabelRef(p.label + "_step"))
}
