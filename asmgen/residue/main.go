// Command residue writes the vector kernels of internal/num/residue. Each loop is stated once, in
// loops.go, over the arithmetic of ifma.go, avx2.go and fullword.go.
package main

import (
	"fmt"
	"iter"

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
	arithmeticOffset // 0 for ifma, 1 for avx2, 2 for fullWord
)

type vector = reg.VecVirtual

// A field emits arithmetic on the lanes that fit one register. Operands are left unchanged, unless
// it says that they are used up.
type field interface {
	load(from operand.Mem) vector
	store(v vector, to operand.Mem)
	add(a, b vector) vector
	sub(a, b vector) vector
	// looseAdd is a sum that is fit only to be the first factor of a product.
	looseAdd(a, b vector) vector
	// mul is a·b, and uses up a. Its b may be in memory, which saves an instruction.
	mul(a vector, b operand.Op) vector
	// looseMul is mul in the loose form of package residue. One factor is loose. The other is a
	// residue, or 1 plus a product that looseMul has made from residues alone.
	looseMul(a vector, b operand.Op) vector
	// prepare rewrites a residue in memory, with a second word, as a multiplier for mulPrepared.
	prepare(value, quotient operand.Mem)
	// mulPrepared is a faster looseMul. Its result may only be multiplied, or be given to looseAdd.
	mulPrepared(a vector, value, quotient operand.Mem) vector
	// lines returns the function slope·t + intercept, which must be called on each element of the array t
	// in turn. They are quadratic in their index. Its values are fit only for looseSum.
	lines(slope, intercept vector, t operand.Mem) func(t operand.Mem) vector
	// looseSum adds up to three products, with one reduction. Each arithmetic states its bounds.
	looseSum(products ...product) vector
	// integers returns the function that takes 64-bit integers to their residues.
	integers() func(words vector) vector
	// shortIntegers is integers for those below 2^52.
	shortIntegers() func(words vector) vector
	// broadcast copies one word to every lane.
	broadcast(from operand.Mem) vector
	// twist is 0, v, v or −v as the word is 0, 1, 2 or 3 modulo 4, for a residue v.
	twist(v, word vector) vector
	// limb is an integer below 2^50, fit only to be a factor in a sum.
	limb(from operand.Mem) vector
	// together is how many elements of a long loop body to interleave.
	together() int
}

type product struct {
	a vector
	b operand.Op
}

// A sum accumulates up to 2048 products.
type sum interface {
	addProduct(a, b vector)
	total() vector
}

// A wideField is one of AVX-512. It adds up in several sums side by side, and joins them at the end.
type wideField interface {
	field
	newSum() wideSum
}

type wideSum interface {
	sum
	absorb(other wideSum)
}

// A pass is one run of a loop over the lanes of one register.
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

// declare starts a function, whose code that follows is for IFMA. It goes to the label avx2 for that
// kernel, and returns the address of the constants.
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

// defineWide emits a function's two passes of AVX-512. The caller goes on with the code for AVX2.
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

// define emits a function that runs body once with AVX-512, or on each half of the lanes with AVX2.
func define(name, params, doc string, body func(p pass)) {
	constants := defineWide(name, params, doc, body)
	for i, half := range halves {
		body(newPass(newAVX2(operand.Mem{Base: constants, Disp: half}), fmt.Sprint("half", i), constants, half))
	}
	leave()
}

// vecs addresses this pass's lanes of a *Vec parameter.
func (p pass) vecs(name string) operand.Mem { return scalars(name).Offset(p.offset) }

// each addresses the present element of an array that the loop walks.
func (p pass) each(name string) operand.Mem { return p.vecs(name).Idx(p.position, 1) }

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

// lookup is indexed for the parameter entries. That is a row of a matrix whose rows are taken last to
// first, so the same place in the row before is fetched into the cache.
func (p pass) lookup() func(index operand.Mem) operand.Mem {
	entries := p.vecs("entries")
	if p.offset > 0 { // the first half has done so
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

// pause lets the other elements of a group emit their next instructions. A field calls it where the
// next instruction would wait for the last.
var pause = func() {}

// interleave emits body(0), …, body(n−1) in lockstep, changing from one to the next at each pause.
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

// loop runs body n times, in interleaved groups of unroll while they last; body gets its place in the group.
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
