package emit

import (
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Apply is a new AVX2 register that holds a ∘ b.
func Apply(instruction func(...operand.Op), a reg.VecVirtual, b operand.Op) reg.VecVirtual {
	v := x.YMM()
	instruction(b, a, v)
	return v
}

// Duplicate copies 32 bytes into a new register.
func Duplicate(from operand.Op) reg.VecVirtual {
	v := x.YMM()
	x.VMOVUPD(from, v)
	return v
}

// Spread is a new register with four copies of a double.
func Spread(from operand.Op) reg.VecVirtual {
	v := x.YMM()
	x.VBROADCASTSD(from, v)
	return v
}

// Literal is a new register with four copies of a number.
func Literal(value float64) reg.VecVirtual { return LiteralBits(math.Float64bits(value)) }

// LiteralBits is a new register with four copies of a word.
func LiteralBits(bits uint64) reg.VecVirtual {
	word, v := x.GP64(), x.XMM()
	x.MOVQ(operand.U64(bits), word)
	x.VMOVQ(word, v)
	return Spread(v)
}
