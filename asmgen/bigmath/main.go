// Command bigmath writes the AVX-512 IFMA kernels of the transform in internal/num/bigmath.
package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const vecBytes = 64

type vector = reg.VecVirtual

func main() {
	x.ConstraintExpr("amd64,!purego")
	reduceWords()
	level("forwardLevel", "takes each block (a, b) to (a + wb, a − wb). Values stay below 4p.", field.forward)
	level("inverseLevel", "takes each block (a, b) to (a + b, w(a − b)). Values stay below 2p.", field.inverse)
	multiplyLeaves()
	combineVectors()
	x.Generate()
}

func at(pointer reg.Register) operand.Mem { return operand.Mem{Base: pointer} }

func broadcast(from operand.Op) vector {
	v := x.ZMM()
	x.VPBROADCASTQ(from, v)
	return v
}

func add(a, b vector) vector {
	v := x.ZMM()
	x.VPADDQ(b, a, v)
	return v
}

func sub(a, b vector) vector {
	v := x.ZMM()
	x.VPSUBQ(b, a, v)
	return v
}

// below takes a < 2m to a or a − m, whichever is below m.
func below(m, a vector) vector {
	v := sub(a, m)
	x.VPMINUQ(a, v, v)
	return v
}

// addLow and addHigh add a half of the 104-bit product a·b to sum, in place.
func addLow(sum, a, b vector) vector {
	x.VPMADD52LUQ(a, b, sum)
	return sum
}

func addHigh(sum, a, b vector) vector {
	x.VPMADD52HUQ(a, b, sum)
	return sum
}

// repeat runs body count ≥ 1 times, moving each pointer on by a vector.
func repeat(label string, count reg.Register, pointers []reg.Register, body func()) {
	x.Label(label)
	body()
	for _, pointer := range pointers {
		x.ADDQ(operand.U8(vecBytes), pointer)
	}
	x.DECQ(count)
	x.JNZ(operand.LabelRef(label))
}
