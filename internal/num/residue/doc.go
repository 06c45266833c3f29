// Package residue computes modulo eight word-size primes at once, one to a vector lane. The paper
// works with big integers; here every long sum is taken in such rings, at 2 to 4 cycles for 8 products.
// Each loop has a portable twin (portable.go), and assembly that asmgen/residue generates.
//
// A Vec means something only to the Ring that made it, since each kernel has its own form:
//
//	IFMA      x·2^52 mod p, in [0, p)                       p < 2^50
//	AVX2      a double congruent to x, at most p in size    p < 2^50
//	Portable  x·2^64 mod p, in [0, p)                       p < 2^64
//
// Zero bits are 0 in all three, but the AVX2 form is not unique: compare residues through Get. A
// lane without a modulus may hold anything.
//
// Recur, Descend, MulPowers and MulIndexed leave their results loose, which is to say not fully
// reduced: with IFMA, anywhere below 4p. A loose value may only be read by Get, be the dst of
// MulPowers or MulIndexed or the a of a dot product, or go back to the operation that made it.
//
// In an operation on slices, dst may be one of the operands but may not overlap it otherwise.
// Indices in a Pair, a Step or an index list must be in range and below 2^26; the assembly
// does not check them.
package residue

//go:generate go run -C ../../../asmgen ./residue -out ../internal/num/residue/vector_amd64.s -stubs ../internal/num/residue/vector_amd64.go -pkg residue
