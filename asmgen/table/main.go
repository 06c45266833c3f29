// Command table writes the vector kernels of internal/table/sums.
package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// windowBytes is the size of a window: 64 words.
const windowBytes = 512

// A unit is one width of vector register.
type unit struct {
	name     string
	bytes    int
	register func() reg.VecVirtual
	xor      func(...operand.Op)
	move     func(...operand.Op)
}

// addWindows emits the sum of many windows of one array, each 64 words long and shifted by its own amount.
// The 64 sums stay in registers, so each vector of a window costs one addition from memory.
func addWindows(u unit) {
	name := "addWindows" + u.name
	x.TEXT(name, x.NOSPLIT, "func(dst *[64]uint64, src *uint64, start int, shifts *int32, n int)")
	x.Pragma("noescape")
	x.Doc(name + " adds 2·src[start − shift + i] to dst[i], for each of n ≥ 1 shifts.")
	load := func(param string) reg.Register { return x.Load(x.Param(param), x.GP64()) }
	dst, src, start, shifts, n := load("dst"), load("src"), load("start"), load("shifts"), load("n")
	sums := make([]reg.VecVirtual, windowBytes/u.bytes)
	for i := range sums {
		sums[i] = u.register()
		u.xor(sums[i], sums[i], sums[i])
	}
	x.LEAQ(operand.Mem{Base: src, Index: start, Scale: 8}, src)

	x.Label("next")
	window := x.GP64()
	x.MOVLQSX(operand.Mem{Base: shifts}, window)
	x.NEGQ(window)
	x.LEAQ(operand.Mem{Base: src, Index: window, Scale: 8}, window)
	for i, sum := range sums {
		x.VPADDQ(operand.Mem{Base: window, Disp: i * u.bytes}, sum, sum)
	}
	x.ADDQ(operand.U8(4), shifts)
	x.DECQ(n)
	x.JNZ(operand.LabelRef("next"))

	for i, sum := range sums {
		at := operand.Mem{Base: dst, Disp: i * u.bytes}
		x.VPADDQ(sum, sum, sum)
		x.VPADDQ(at, sum, sum)
		u.move(sum, at)
	}
	x.VZEROUPPER()
	x.RET()
}

func main() {
	x.ConstraintExpr("amd64,!purego")
	addWindows(unit{"AVX512", 64, x.ZMM, x.VPXORQ, x.VMOVDQU64})
	addWindows(unit{
		"AVX2", 32, x.YMM,
		func(ops ...operand.Op) { x.VPXOR(ops[0], ops[1], ops[2]) },
		func(ops ...operand.Op) { x.VMOVDQU(ops[0], ops[1]) },
	})
	x.Generate()
}
