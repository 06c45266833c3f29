package ntt

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// loops is all that depends on the kernel. A kernel keeps residues in words in its own way, and has
// two bounds on them: any loop takes "tight" residues, and all but the inverse levels and addWords
// take "loose" ones. Zero is the word 0. The roots and the scalars s and t are "factors", which
// field.factor makes. Every n is a positive multiple of 8, and of 16 for multiply.
type loops struct {
	leaf      int     // the coefficients in a leaf
	radixBits uint    // a factor is w·2^radixBits mod p …
	doubles   bool    // … or else the double between −p/2 and p/2 that is w mod p
	seconds   float64 // for one word at one level (BenchmarkTransform)
	constants func(p uint64) [4]uint64

	load     func(dst, a *uint64, n int, c *[4]uint64)                 // any words to loose residues
	store    func(dst, a *uint64, n int, s uint64, c *[4]uint64)       // s·a as words from 0 to p − 1
	scale    func(dst, a *uint64, n int, s uint64, c *[4]uint64)       // s·a, tight; a factor if a is one
	addWords func(dst, a *uint64, n int, s uint64, c *[4]uint64)       // dst + s·a, tight, for words a < 2^50
	combine  func(dst, a, b *uint64, n int, s, t uint64, c *[4]uint64) // s·a + t·b, tight

	// forward2 takes (a, b) to (a + wb, a − wb), loose. inverse2 takes it to (a + b, w(a − b)), tight.
	// forward4 and inverse4 do two such levels at once.
	forward2, inverse2, forward4, inverse4 level

	// multiply sets dst to a·b, or adds a·b to it, tight. Leaves 2j and 2j+1 are modulo
	// x^leaf − roots[j] and x^leaf + roots[j].
	multiply func(dst, a, b *uint64, n int, add bool, roots *uint64, c *[4]uint64)
}

// A level works on consecutive blocks of 2 or 4 parts of so many words each, and only on the first
// run words of each part. Block j has the root roots[j], and its halves next[2j] and next[2j+1].
type level func(data *uint64, blocks, part, run int, roots, next *uint64, c *[4]uint64)

// vectorLoops has the kernels that this build has in assembly. The others run portableLoops.
var vectorLoops = map[job.Kernel]*loops{}

func loopsOf(kernel job.Kernel) *loops {
	if l := vectorLoops[kernel]; l != nil {
		return l
	}
	return &portableLoops
}

// doubleConstants are those of a kernel that keeps residues in doubles.
func doubleConstants(p uint64) [4]uint64 {
	return [4]uint64{math.Float64bits(float64(p)), math.Float64bits(1 / float64(p))}
}

// montgomeryConstants are those of a kernel with Montgomery's radix R = 2^radixBits.
func montgomeryConstants(radixBits uint64) func(p uint64) [4]uint64 {
	return func(p uint64) [4]uint64 {
		return [4]uint64{p, arith.InvWord(p), arith.PowMod(2, 2*radixBits, p), math.MaxUint64 / p}
	}
}
