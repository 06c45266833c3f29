// Command residue writes the vector kernels of internal/num/residue. Each loop is stated once, in
// loops.go, over the arithmetic of ifma.go and avx2.go.
package main

import (
	"fmt"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const vecBytes = 64

// Offsets in the struct residue.constants.
const (
	modulusOffset = iota * vecBytes
	inverseOffset
	oneOffset
	lowScaleOffset
	highScaleOffset
	avx2FlagOffset
)

type vector = reg.VecVirtual

// A field emits arithmetic on the lanes that fit one register. Operands are left unchanged.
type field interface {
	load(from operand.Mem) vector
	store(v vector, to operand.Mem)
	add(a, b vector) vector
	sub(a, b vector) vector
	// looseAdd is a sum that is fit only to be the first factor of a product.
	looseAdd(a, b vector) vector
	mul(a, b vector) vector
	// looseMul is a·b in the loose form of package residue, for a loose a. The other factor is a
	// residue, or 1 plus a product that looseMul has made from residues alone.
	looseMul(a, b vector) vector
	// line returns the function slope·t + intercept, whose values are fit only for looseMulMulAdd.
	line(slope, intercept vector) func(t vector) vector
	// looseMulMulAdd is line·a + b·c, for a residue b, and a and c that are residues or its own results.
	looseMulMulAdd(line, a, b, c vector) vector
	// word is the residue of a 64-bit integer.
	word(from operand.Mem) vector
	// limb is an integer below 2^50, fit only to be a factor in a sum.
	limb(from operand.Mem) vector
	newSum() sum
}

// A sum accumulates up to 2048 products.
type sum interface {
	addProduct(a, b vector)
	absorb(other sum)
	total() vector
}

// A pass is one run of a loop over the lanes of one register.
type pass struct {
	field
	label     string
	constants reg.Register
	offset    int // of those lanes in a Vec
}

// define emits a function that runs body once with IFMA, or on each half of the lanes with AVX2.
func define(name, params, doc string, body func(p pass)) {
	x.TEXT(name, x.NOSPLIT, "func(c *constants, "+params+", n int)")
	x.Pragma("noescape")
	x.Doc(name + " " + doc)
	constants := x.Load(x.Param("c"), x.GP64())
	x.CMPQ(operand.Mem{Base: constants, Disp: avx2FlagOffset}, operand.U8(0))
	x.JNE(operand.LabelRef("avx2"))
	body(pass{newIFMA(operand.Mem{Base: constants}), "ifma", constants, 0})
	x.VZEROUPPER()
	x.RET()
	x.Label("avx2")
	for half := range 2 {
		offset := half * vecBytes / 2
		body(pass{newAVX2(operand.Mem{Base: constants, Disp: offset}), fmt.Sprint("half", half), constants, offset})
	}
	x.VZEROUPPER()
	x.RET()
}

// vecs addresses this pass's lanes of a *Vec parameter.
func (p pass) vecs(name string) operand.Mem { return scalars(name).Offset(p.offset) }

func scalars(name string) operand.Mem {
	return operand.Mem{Base: x.Load(x.Param(name), x.GP64())}
}

func (p pass) one() vector {
	return p.load(operand.Mem{Base: p.constants, Disp: oneOffset + p.offset})
}

// indexed addresses the Vec of an array whose uint32 index is stored at index.
func indexed(array, index operand.Mem) operand.Mem {
	i := x.GP64()
	x.MOVL(index, i.As32())
	x.SHLQ(operand.U8(6), i)
	return array.Idx(i, 1)
}

// A cursor is a pointer that moves by a stride at each element.
type cursor struct {
	at     operand.Mem
	stride int
}

func each(arrays ...operand.Mem) []cursor {
	var cursors []cursor
	for _, a := range arrays {
		cursors = append(cursors, cursor{a, vecBytes})
	}
	return cursors
}

// loop runs body n times, in groups of unroll while they last; body gets its place in the group.
func (p pass) loop(unroll int, cursors []cursor, body func(i int)) {
	n := x.Load(x.Param("n"), x.GP64())
	groups := []int{unroll}
	if unroll > 1 {
		groups = append(groups, 1)
	}
	for _, group := range groups {
		top := fmt.Sprintf("%s_by%d", p.label, group)
		x.JMP(operand.LabelRef(top + "_test"))
		x.Label(top)
		for i := range group {
			body(i)
		}
		for _, c := range cursors {
			x.ADDQ(operand.U32(group*c.stride), c.at.Base)
		}
		x.SUBQ(operand.U8(group), n)
		x.Label(top + "_test")
		x.CMPQ(n, operand.U8(group))
		x.JGE(operand.LabelRef(top))
	}
}

func main() {
	x.Package("github.com/quadl/quadl/asmgen/residue/types")
	x.ConstraintExpr("amd64,!purego")
	defineElementwise()
	defineSums()
	defineIndexed()
	defineTiles()
	x.Generate()
}
