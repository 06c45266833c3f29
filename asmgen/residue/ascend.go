package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// defineAscend emits Ring.Ascend for IFMA, with so many sums at each step.
func defineAscend(name string, width int) {
	x.TEXT(name, x.NOSPLIT, "func(c *constants, sums, h1, h2, t, square, slope, intercept, table *Vec, index *uint32, stride, steps, n int)")
	x.Pragma("noescape")
	x.Doc(name + " is Ring.Ascend for steps >= 1 and n <= maxDot, with the stride in bytes.")
	f := newIFMA(scalars("c"))
	sums, slope, intercept, table := scalars("sums"), scalars("slope"), scalars("intercept"), scalars("table")
	h1, h2, steps := scalars("h1"), scalars("h2"), scalars("steps").Base

	x.Label("step")
	p := newPass(f, "ifma", nil, 0)
	line, totals := f.line(f.load(slope), f.load(intercept)), make([]*ifmaSum, width)
	for c := range totals {
		totals[c] = f.emptySum()
	}
	t, square, index := p.each("t"), p.each("square"), scalars("index")
	p.loop(1, func(int) {
		h, entry, older := f.load(h1.Idx(p.position, 1)), indexed(table, index), h2.Idx(p.position, 1)
		for c, total := range totals {
			total.addProduct(h, f.load(entry.Offset(c*vecBytes)))
		}
		f.store(f.looseSum(product{f.load(square), f.load(older)}, product{line(f.load(t)), h}), older)
	}, cursor{index, 4})
	for c, total := range totals {
		f.store(total.total(), sums.Offset(c*vecBytes))
	}
	x.XCHGQ(h1.Base, h2.Base)
	x.ADDQ(scalars("stride").Base, table.Base)
	for _, c := range []cursor{{sums, width * vecBytes}, {slope, vecBytes}, {intercept, vecBytes}} {
		x.ADDQ(operand.U32(c.stride), c.at.Base)
	}
	x.DECQ(steps)
	x.JNZ(operand.LabelRef("step"))
	x.VZEROUPPER()
	x.RET()
}
