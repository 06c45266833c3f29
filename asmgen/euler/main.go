// Command euler writes the assembly of internal/method/euler.
//
// Most of it finds p^−k in fixed point for eight primes at once, one to a lane. A number is a list of
// limbs after the point, the most significant first, and each limb is a vector of eight words.
// limbs.go has the loops for IFMA, and doubles.go the same loops for AVX2.
package main

import (
	"flag"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vecBytes = 64
	limbBits = 52
)

type vector = reg.VecVirtual

func main() {
	doubles := flag.Bool("doubles", false, "write the loops on doubles, which asmgen/neon can translate, and not the others")
	flag.Parse()
	x.ConstraintExpr("amd64,!purego")
	if *doubles {
		doubleLanes()
	} else {
		invertLanes()
		squareLanes()
		scaleLanes()
		addLanes()
		legendreLanes()
		sumRowMULX()
	}
	x.Generate()
}

func function(name, signature string, doc ...string) {
	x.TEXT(name, x.NOSPLIT, signature)
	x.Doc(doc...)
	x.Pragma("noescape")
}

func finish() {
	x.VZEROUPPER()
	x.RET()
}

// at is the i-th vector from a pointer.
func at(pointer reg.Register, i int) operand.Mem {
	return operand.Mem{Base: pointer, Disp: i * vecBytes}
}

func broadcast(word uint64) vector {
	scalar, v := x.GP64(), x.ZMM()
	x.MOVQ(operand.U64(word), scalar)
	x.VPBROADCASTQ(scalar, v)
	return v
}

// repeat runs body count ≥ 1 times, and leaves count at 0.
func repeat(label string, count reg.Register, body func()) {
	x.Label(label)
	body()
	x.DECQ(count)
	x.JNZ(operand.LabelRef(label))
}

// advance moves a pointer by a number of vectors.
func advance(pointer reg.Register, vectors int) { x.LEAQ(at(pointer, vectors), pointer) }

// offset is a new pointer count·2^shift vectors after the given one.
func offset(pointer, count reg.Register, shift uint8) reg.Register {
	moved := x.GP64()
	x.MOVQ(count, moved)
	x.SHLQ(operand.U8(6+shift), moved)
	x.ADDQ(pointer, moved)
	return moved
}
