package emit

import (
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// YMM emits an instruction on the sources, and returns the new 256-bit register that holds its result.
func YMM(instruction func(...operand.Op), sources ...operand.Op) reg.VecVirtual {
	result := x.YMM()
	instruction(append(sources, result)...)
	return result
}

// Apply is YMM with the sources in the order of a formula: Apply(x.VSUBPD, a, b) is a − b.
func Apply(instruction func(...operand.Op), a reg.VecVirtual, b operand.Op) reg.VecVirtual {
	return YMM(instruction, b, a)
}

// Duplicate copies 32 bytes into a new register.
func Duplicate(from operand.Op) reg.VecVirtual { return YMM(x.VMOVUPD, from) }

// Spread is a new register with four copies of a double.
func Spread(from operand.Op) reg.VecVirtual { return YMM(x.VBROADCASTSD, from) }

// Literal is a new register with four copies of a number.
func Literal(value float64) reg.VecVirtual { return LiteralBits(math.Float64bits(value)) }

// LiteralBits is a new register with four copies of a word.
func LiteralBits(bits uint64) reg.VecVirtual {
	word, v := x.GP64(), x.XMM()
	x.MOVQ(operand.U64(bits), word)
	x.VMOVQ(word, v)
	return Spread(v)
}
