// Command ntt writes the AVX-512 IFMA and AVX2 loops of internal/num/ntt. The type loops there says
// what each one does, and what "loose" and "tight" residues are.
package main

import (
	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

type vector = reg.VecVirtual

// A factor is a constant in every lane. Montgomery's product also wants w/p modulo R.
type factor struct{ w, overP vector }

// A field emits arithmetic on vectors of residues.
type field interface {
	get(from operand.Mem) vector
	put(v vector, to operand.Mem)
	factor(from operand.Mem) factor
	negative(w factor) factor

	// The butterflies: forward gives a + w·b and a − w·b, and inverse gives a + b and w·(a − b). A field
	// may skip the reduction of a, or of a + b, unless reduce is set.
	forward(a, b vector, w factor, reduce bool) (vector, vector)
	inverse(a, b vector, w factor, reduce bool) (vector, vector)

	times(a vector, w factor) vector // a·w, in a form that only sum, plus, constant and toWords take
	sum(s, t vector) vector          // the tight sum of two results of times
	plus(tight, s vector) vector     // the tight sum of a tight residue and a result of times
	constant(s vector) vector        // a result of times, reduced as far as a factor is

	// Each of these loads its constants, and returns the step that goes inside a loop. The step of
	// leaf multiplies two leaves modulo x^lanes − w. It calls addend where a vector may be added to the product.
	fromWords() func(words vector) vector
	fromShortWords() func(words vector) vector
	toWords() func(product vector) vector
	leaf() func(a, b operand.Mem, w factor, addend func(add func(vector))) vector
}

// A kernel is a field, and the lanes of its vectors.
type kernel struct {
	suffix string
	lanes  int
	field  func(constants operand.Mem) field
}

func main() {
	x.ConstraintExpr("amd64,!purego")
	for _, k := range []kernel{{"IFMA", 8, newMontgomery}, {"AVX2", 4, newDoubles}} {
		k.elementwise()
		k.levels()
		k.multiply()
	}
	x.Generate()
}

// define emits a function whose name ends in the kernel's suffix, and whose last parameter is the constants.
func (k kernel) define(name, params string, body func(f field)) {
	x.TEXT(name+k.suffix, x.NOSPLIT, "func("+params+", constants *[4]uint64)")
	x.Pragma("noescape")
	body(k.field(at(emit.Param("constants"))))
	x.VZEROUPPER()
	x.RET()
}

func at(pointer reg.Register) operand.Mem { return operand.Mem{Base: pointer} }

// argument is the place of a word-size parameter.
func argument(name string) operand.Mem {
	basic, err := x.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// repeat runs body on count ≥ step words, step at a time, and moves the pointers on.
func repeat(label string, count reg.Register, step int, pointers []reg.Register, body func()) {
	x.Label(label)
	body()
	for _, pointer := range pointers {
		x.ADDQ(operand.U32(8*step), pointer)
	}
	x.SUBQ(operand.U8(step), count)
	x.JG(operand.LabelRef(label))
}
