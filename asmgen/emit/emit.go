// Package emit holds the steps that the generators share.
package emit

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Param loads a word-size parameter.
func Param(name string) reg.Register { return x.Load(x.Param(name), x.GP64()) }

// Load copies 64 bytes into a new register.
func Load(from operand.Op) reg.VecVirtual { return ZMM(x.VMOVDQU64, from) }

// Zero is a new register of zeros.
func Zero() reg.VecVirtual {
	v := x.ZMM()
	x.VPXORQ(v, v, v)
	return v
}

// ZMM emits an instruction on the sources, and returns the new 512-bit register that holds its result.
func ZMM(instruction func(...operand.Op), sources ...operand.Op) reg.VecVirtual {
	result := x.ZMM()
	instruction(append(sources, result)...)
	return result
}
