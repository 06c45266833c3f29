package main

import (
	"fmt"
	"iter"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A pass is one run of a loop over its arrays, on the lanes that fit one register. AVX-512 takes one
// pass, and AVX2 one for each half.
type pass struct {
	field
	label     string
	constants reg.Register
	offset    int          // of those lanes in a Vec
	position  reg.Register // the offset in bytes of the present element in an array of Vecs
}

func newPass(f field, label string, constants reg.Register, offset int) pass {
	position := x.GP64()
	x.XORQ(position, position)
	return pass{f, label, constants, offset, position}
}

// declare starts a function, with a jump to the label avx2 for that kernel. The code that the caller
// emits next is for IFMA. It returns the register with the address of the constants.
func declare(name, params, doc string) reg.Register {
	x.TEXT(name, x.NOSPLIT, "func(c *constants, "+params+", n int)")
	x.Pragma("noescape")
	x.Doc(name + " " + doc)
	constants := x.Load(x.Param("c"), x.GP64())
	x.CMPQ(operand.Mem{Base: constants, Disp: arithmeticOffset}, operand.U8(1))
	x.JE(operand.LabelRef("avx2"))
	return constants
}

func leave() {
	x.VZEROUPPER()
	x.RET()
}

// defineWide emits a function's code for the two arithmetics in AVX-512, ifma and fullWord, and then the
// label avx2. The caller goes on with the code for AVX2.
func defineWide(name, params, doc string, body func(p pass)) (constants reg.Register) {
	constants = declare(name, params, doc)
	x.JG(operand.LabelRef("fullWord"))
	body(newPass(newIFMA(operand.Mem{Base: constants}), "ifma", constants, 0))
	leave()
	x.Label("fullWord")
	body(newPass(newFullWord(operand.Mem{Base: constants}), "fullWord", constants, 0))
	leave()
	x.Label("avx2")
	return constants
}

// define emits a function that runs body once with AVX-512, or with AVX2 on each half of the lanes
// that has a modulus.
func define(name, params, doc string, body func(p pass)) {
	constants := defineWide(name, params, doc, body)
	for i, half := range halves {
		if i > 0 {
			skipIdleHalf(constants, "done")
		}
		body(newPass(newAVX2(operand.Mem{Base: constants, Disp: half}), fmt.Sprint("half", i), constants, half))
	}
	x.Label("done")
	leave()
}

// skipIdleHalf emits a jump to the label, which is taken if the second half of the lanes has no modulus.
func skipIdleHalf(constants reg.Register, label string) {
	x.CMPQ(operand.Mem{Base: constants, Disp: lanesOffset}, operand.U8(halfLanes))
	x.JLE(operand.LabelRef(label))
}

// vecs addresses this pass's lanes of a *Vec parameter.
func (p pass) vecs(name string) operand.Mem { return scalars(name).Offset(p.offset) }

// each addresses the present element of an array that the loop walks.
func (p pass) each(name string) operand.Mem { return p.vecs(name).Idx(p.position, 1) }

// scalars addresses what a pointer parameter points to. Its Base is the parameter, of whatever type.
func scalars(name string) operand.Mem {
	return operand.Mem{Base: x.Load(x.Param(name), x.GP64())}
}

func (p pass) one() vector {
	return p.load(operand.Mem{Base: p.constants, Disp: oneOffset + p.offset})
}

// indexed addresses the Vec of an array whose uint32 index is stored at index.
func indexed(array, index operand.Mem) operand.Mem {
	i := x.GP64()
	x.IMUL3L(operand.U32(vecBytes), index, i.As32())
	return array.Idx(i, 1)
}

// lookup is indexed for the parameter entries, with a prefetch. The entries are a row of a matrix, and
// the callers take the rows from last to first. So it fetches the same place in the row before.
func (p pass) lookup() func(index operand.Mem) operand.Mem {
	entries := p.vecs("entries")
	if p.offset > 0 { // the pass over the first half has fetched it
		return func(index operand.Mem) operand.Mem { return indexed(entries, index) }
	}
	before := x.Load(x.Param("length"), x.GP64())
	x.SHLQ(operand.U8(6), before)
	x.NEGQ(before)
	x.ADDQ(entries.Base, before)
	return func(index operand.Mem) operand.Mem {
		entry := indexed(entries, index)
		x.PREFETCHT0(operand.Mem{Base: before}.Idx(entry.Index, 1))
		return entry
	}
}

// A cursor is a pointer into an array of scalars, which moves by a stride at each element.
type cursor struct {
	at     operand.Mem
	stride int
}

// pause makes interleave turn to the next element, and does nothing outside interleave. A field calls it
// where its next instruction would wait for the result of the last.
var pause = func() {}

// interleave emits body(0), …, body(n−1) in lockstep. Each is a coroutine that runs until its next pause,
// and all must pause equally often.
func interleave(n int, body func(i int)) {
	var steps []func() (struct{}, bool)
	for i := range n {
		step, _ := iter.Pull(func(yield func(struct{}) bool) {
			var own func()
			own = func() {
				yield(struct{}{})
				pause = own
			}
			pause = own
			body(i)
		})
		steps = append(steps, step)
	}
	for more := true; more; {
		for _, step := range steps {
			_, more = step()
		}
	}
	pause = func() {}
}

// loop emits a loop over the n elements, where n is the parameter. It interleaves groups of unroll
// elements while they last; body gets the place of its element in the group.
func (p pass) loop(unroll int, body func(i int), cursors ...cursor) {
	p.groups(unroll, func(group int) { interleave(group, body) }, cursors...)
}

// groups runs body on unroll elements at a time while they last, and then on one at a time.
func (p pass) groups(unroll int, body func(group int), cursors ...cursor) {
	last := x.Load(x.Param("n"), x.GP64()) // becomes the last position at which a group fits
	x.SHLQ(operand.U8(6), last)
	x.SUBQ(operand.U32(unroll*vecBytes), last)
	for group := unroll; ; group = 1 {
		top := fmt.Sprintf("%s_by%d", p.label, group)
		x.JMP(operand.LabelRef(top + "_test"))
		x.Label(top)
		body(group)
		for _, c := range cursors {
			x.ADDQ(operand.U32(group*c.stride), c.at.Base)
		}
		x.ADDQ(operand.U32(group*vecBytes), p.position)
		x.Label(top + "_test")
		x.CMPQ(p.position, last)
		x.JLE(operand.LabelRef(top))
		if group == 1 {
			return
		}
		x.ADDQ(operand.U32((unroll-1)*vecBytes), last)
	}
}
