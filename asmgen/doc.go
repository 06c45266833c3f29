// Package asmgen holds the programs that write quadl's assembly, a folder for each package that has
// some. `go generate ./...` in the main module runs them, and scripts/check-generated.sh tests that
// their output is committed. They are a module of their own, so that building quadl does not need avo.
//
// All but neon use avo, whose package build they import as x. A call such as x.VPADDQ(b, a, v) adds
// nothing now: it appends that instruction to the function being written. So a Go loop here unrolls
// code, and a loop in the assembly is a label and a jump. Operands are in Go's order, with the
// destination last: x.VPSUBQ(b, a, v) is v = a − b. x.GP64, x.YMM and x.ZMM each give a new virtual
// register, of 64, 256 or 512 bits, and avo assigns the real ones. It fails if too many are in use at once.
//
// Three kinds of arithmetic recur:
//
//   - IFMA, of AVX-512, multiplies the low 52 bits of each 64-bit lane. VPMADD52LUQ adds the low 52
//     bits of the product to a register, and VPMADD52HUQ the high 52.
//   - AVX2 has no such product, so integers are held in doubles. A fused multiply-add rounds only once.
//     So if h is a·b rounded, a second such instruction gives the error a·b − h exactly.
//   - Adding 1.5·2^(52+n) to a double below 2^(51+n) in size rounds it to a multiple of 2^n, and the low
//     bits of the sum count those multiples. That rounds, and converts between doubles and integers.
//
// The command neon translates the AVX2 code for arm64.
package asmgen
