// Command sieve writes the AVX2 loop of internal/num/sieve, which raises numbers to powers modulo
// many primes below 2^30, four to a vector.
package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// The arrays of the struct sieve.powers, in order. Each has 64 words.
const (
	modulus = iota
	negInverse
	exponent
	result
	base0
	arrayBytes = 64 * 8
)

var ymm = emit.YMM

func main() {
	x.ConstraintExpr("amd64,!purego")
	x.TEXT("raiseVector", x.NOSPLIT, "func(powers *uint64, n int)")
	x.Pragma("noescape")
	x.Doc("raiseVector is powers.raisePortable, for n > 0 rounded up to a multiple of 4.")
	at, n := emit.Param("powers"), emit.Param("n")
	array := func(i int) operand.Mem { return operand.Mem{Base: at, Disp: i * arrayBytes} }
	x.Label("four")
	p, inverse := ymm(x.VMOVUPD, array(modulus)), ymm(x.VMOVUPD, array(negInverse))
	mul := func(a, b reg.VecVirtual) reg.VecVirtual { // as field.mul
		t := ymm(x.VPMULUDQ, a, b)
		return ymm(x.VPSRLQ, operand.U8(32), ymm(x.VPADDQ, t, ymm(x.VPMULUDQ, p, ymm(x.VPMULUDQ, inverse, t))))
	}
	// The top two bits of the exponent choose a power of the base. A blend chooses by the top bit of
	// each word, so low is the exponent shifted left by one.
	high := ymm(x.VMOVUPD, array(exponent))
	low := ymm(x.VPADDQ, high, high)
	x.VMOVUPD(ymm(x.VPADDQ, low, low), array(exponent))
	blend := func(mask, unset, set reg.VecVirtual) reg.VecVirtual {
		v := x.YMM()
		x.VBLENDVPD(mask, set, unset, v)
		return v
	}
	base := func(power int) reg.VecVirtual { return ymm(x.VMOVUPD, array(base0+power)) }
	factor := blend(high, blend(low, base(0), base(1)), blend(low, base(2), base(3)))
	r := ymm(x.VMOVUPD, array(result))
	r = mul(r, r)
	x.VMOVUPD(mul(mul(r, r), factor), array(result))
	x.ADDQ(operand.U8(32), at)
	x.SUBQ(operand.U8(4), n)
	x.JG(operand.LabelRef("four"))
	x.VZEROUPPER()
	x.RET()
	x.Generate()
}
