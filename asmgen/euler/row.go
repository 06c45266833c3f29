package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// sumRowMULX is scalar: on most processors a gather is no faster than its loads one by one.
func sumRowMULX() {
	function("sumRowMULX", "func(lookup *int32, entries int, columns *uint64, count int, a uint64) int64",
		"sumRowMULX is sumRow for a positive multiple of 4 columns, with BMI2.")
	lookup, columns, count, a := emit.Param("lookup"), emit.Param("columns"), emit.Param("count"), emit.Param("a")
	x.Load(x.Param("entries"), reg.RDX)
	sums := [2]reg.Register{x.GP64(), x.GP64()}
	for _, sum := range sums {
		x.XORQ(sum, sum)
	}
	x.SHRQ(operand.U8(2), count)
	repeat("columns", count, func() {
		for i := range 4 {
			column, t := operand.Mem{Base: columns, Disp: 16 * i}, x.GP64()
			x.MOVQ(column, t)
			x.IMULQ(a, t)
			x.MULXQ(t, t, t) // keeps the high word
			x.MOVLQSX(operand.Mem{Base: lookup, Index: t, Scale: 4}, t)
			x.IMULQ(column.Offset(8), t)
			x.ADDQ(t, sums[i%2])
		}
		advance(columns, 1)
	})
	x.ADDQ(sums[1], sums[0])
	x.Store(sums[0], x.ReturnIndex(0))
	x.RET()
}
