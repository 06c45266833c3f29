// Command residue writes the vector kernels of internal/num/residue. Each loop is stated once, in
// loops.go, in terms of the interface field. It is emitted once for each arithmetic (ifma.go, avx2.go
// and fullword.go), and the function starts by jumping to the one that the ring's constants name.
//
// A Vec is eight lanes of 64 bits, each with its own prime. That is one register of AVX-512, or two
// of AVX2, which are called its halves. A loose value is a residue that is not fully reduced; each
// arithmetic states how large it may be.
package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

const vecBytes = 64

// Offsets in the struct residue.constants.
const (
	modulusOffset = iota * vecBytes
	inverseOffset
	oneOffset
	lowScaleOffset
	highScaleOffset
	arithmeticOffset                        // 0 for ifma, 1 for avx2, 2 for fullWord
	lanesOffset      = arithmeticOffset + 8 // the number of moduli
)

type vector = reg.VecVirtual

var ymm, zmm = emit.YMM, emit.ZMM

func main() {
	x.Package("github.com/quadl/quadl/asmgen/residue/types")
	x.ConstraintExpr("amd64,!purego")
	defineElementwise()
	defineSums()
	defineIndexed()
	defineRecurrences()
	defineTranspose()
	defineTiles()
	x.Generate()
}
