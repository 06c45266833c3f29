package sieve

import (
	"math/bits"

	"github.com/quadl/quadl/internal/job"
)

//go:generate go run -C ../../../asmgen ./sieve -out ../internal/num/sieve/raise_amd64.s -stubs ../internal/num/sieve/raise_amd64.go -pkg sieve

// A field is Montgomery arithmetic with radix 2^32 modulo a prime p < 2^30. The word x < 2p stands for
// the residue x/2^32. negInverse is −1/p modulo 2^32.
type field struct{ p, negInverse uint32 }

// newField finds the inverse by Newton's iteration, as arith.InvWord does.
func newField(p uint32) field {
	x := 3*p ^ 2
	x *= 2 - p*x
	x *= 2 - p*x
	return field{p, x * (p*x - 2)}
}

func (f field) mul(a, b uint32) uint32 {
	t := uint64(a) * uint64(b)
	return uint32((t + uint64(uint32(t)*f.negInverse)*uint64(f.p)) >> 32)
}

// canonical takes a word below 2p to the one below p for the same residue.
func (f field) canonical(a uint32) uint32 { return min(a, a-f.p) }

// powers is a group of exponentiations, each in its own field. They advance together, two bits of the
// exponents at a time, so that they fill vector lanes. asmgen/sieve relies on the order of the arrays.
type powers struct {
	p, negInverse, exponent, result [sqrtGroup]uint64
	base                            [4][sqrtGroup]uint64 // to the powers 0, 1, 2 and 3
}

// set makes base^exponent the i-th exponentiation. The field's word for 1 is given as one.
func (w *powers) set(i int, f field, one, base, exponent uint32) {
	square := f.mul(base, base)
	w.p[i], w.negInverse[i], w.exponent[i] = uint64(f.p), uint64(f.negInverse), uint64(exponent)
	w.base[0][i], w.base[1][i], w.base[2][i], w.base[3][i] = uint64(one), uint64(base), uint64(square), uint64(f.mul(square, base))
}

func (w *powers) field(i int) field { return field{uint32(w.p[i]), uint32(w.negInverse[i])} }

// raise finds the first n results, and overwrites their exponents. It reads all the exponents to the
// length of the longest. Their top two bits start the results, and the rest move to the top of the word.
func (w *powers) raise(kernel job.Kernel, n int) {
	var all uint64
	for _, e := range w.exponent[:n] {
		all |= e
	}
	left := uint(bits.Len64(all|1)-1) &^ 1 // an even number of bits, below those two
	for i, e := range w.exponent[:n] {
		w.result[i], w.exponent[i] = w.base[e>>(left&63)&3][i], e<<(-left&63)
	}
	for ; left > 0 && n > 0; left -= 2 {
		if kernel == job.IFMA || kernel == job.AVX2 {
			raiseVector(&w.p[0], n)
		} else {
			w.raisePortable(n)
		}
	}
}

// raisePortable is one step: result = result⁴·base^d, for the top two bits d of the exponent, which
// it then shifts out.
func (w *powers) raisePortable(n int) {
	for i, e := range w.exponent[:n] {
		f := w.field(i)
		square := f.mul(uint32(w.result[i]), uint32(w.result[i]))
		w.result[i], w.exponent[i] = uint64(f.mul(f.mul(square, square), uint32(w.base[e>>62][i]))), e<<2
	}
}
