package main

import (
	"github.com/mmcloughlin/avo/operand"
)

// A field emits arithmetic on the lanes that fit one register. A method leaves its operands
// unchanged, unless its comment says that it uses one up.
type field interface {
	load(from operand.Mem) vector
	store(v vector, to operand.Mem)
	add(a, b vector) vector
	sub(a, b vector) vector
	// looseAdd is a + b, not reduced. It may only be the first factor of a product.
	looseAdd(a, b vector) vector
	// mul is a·b, and uses up a. Its b may be in memory, which saves an instruction.
	mul(a vector, b operand.Op) vector
	// looseMul is mul in the loose form of package residue. One factor is loose. The other is a
	// residue, or 1 plus a product that looseMul has made from residues alone.
	looseMul(a vector, b operand.Op) vector
	// prepare turns the residue at value into a multiplier for mulPrepared, which takes two Vecs: it
	// overwrites value, and writes quotient.
	prepare(value, quotient operand.Mem)
	// mulPrepared is a faster looseMul. Its result may only be multiplied, or be given to looseAdd.
	mulPrepared(a vector, value, quotient operand.Mem) vector
	// lines returns the function t ↦ slope·t + intercept, whose values may only go to looseSum. It must be
	// called on each element of the array t in turn. Those elements are a quadratic function of their
	// index, so an arithmetic may find the values by adding differences.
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
	// limb copies an integer below 2^50 to every lane. It may only be a factor in sum.addProduct.
	limb(from operand.Mem) vector
	// together is how many elements of an array a long loop body should work on at once, so that the
	// processor has other work while it waits for a product.
	together() int
}

// A product is a·b, not yet computed.
type product struct {
	a vector
	b operand.Op
}

// A sum accumulates up to 2048 products.
type sum interface {
	addProduct(a, b vector)
	total() vector
}

// A wideField is a field in AVX-512. It has enough registers to split a long sum into several that do not
// wait for one another.
type wideField interface {
	field
	newSum() wideSum
}

// A wideSum can absorb another, which adds the products of that sum to its own.
type wideSum interface {
	sum
	absorb(other wideSum)
}
