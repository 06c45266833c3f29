package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/quadl/quadl/asmgen/emit"
)

// defineTranspose only moves words, so one AVX2 loop serves both kernels. It takes the square of
// 8 × 8 words as four of 4 × 4.
func defineTranspose() {
	x.TEXT("transposeVector", x.NOSPLIT, "func(dst, src *Vec, stride, n int)")
	x.Pragma("noescape")
	x.Doc("transposeVector sets dst[8i+a][b] = src[i+b*stride][a], for n > 0.")
	dst, src, stride, n := scalars("dst"), emit.Param("src"), emit.Param("stride"), emit.Param("n")
	x.SHLQ(operand.U8(6), stride)
	x.Label("square")
	row := x.GP64()
	x.MOVQ(src, row)
	for half := range 2 {
		var rows [4]operand.Mem
		for b := range rows {
			rows[b] = operand.Mem{Base: x.GP64()}
			x.MOVQ(row, rows[b].Base)
			x.ADDQ(stride, row)
		}
		for a := 0; a < 8; a += 4 {
			var v [4]vector
			for b := range v {
				v[b] = ymm(x.VMOVUPD, rows[b].Offset(8*a))
			}
			for odd, words := range []operand.U8{0x0, 0xf} {
				upper, lower := x.YMM(), x.YMM()
				x.VSHUFPD(words, v[1], v[0], upper)
				x.VSHUFPD(words, v[3], v[2], lower)
				for pair, halves := range []operand.U8{0x20, 0x31} {
					column := x.YMM()
					x.VPERM2F128(halves, lower, upper, column)
					x.VMOVUPD(column, dst.Offset((a+2*pair+odd)*vecBytes+32*half))
				}
			}
		}
	}
	x.ADDQ(operand.U32(vecBytes), src)
	x.ADDQ(operand.U32(8*vecBytes), dst.Base)
	x.DECQ(n)
	x.JNZ(operand.LabelRef("square"))
	x.VZEROUPPER()
	x.RET()
}
