// Package ntt multiplies polynomials and long integers by the number-theoretic transform: the
// Fourier transform modulo a prime p < 2^50 that has roots of unity of a high order 2^m. A product
// of length n takes O(n log n) operations. Every result is exact and is the same on every kernel.
// The paper does not describe it: it is the fast multiplication that its costs assume.
//
//	Transform                       one prime, on the caller's memory, so that a spectrum can be reused
//	Product, Reciprocal, Quotient   power series modulo any word, through up to three primes
//	Integers, Factor                products of long integers, whose words are the coefficients
//
// The transform is a tree of remainders. A block of 2n words is a polynomial modulo x^2n − w², and
// a level replaces it by its remainders modulo x^n − w and x^n + w. The root is modulo x^Size − 1.
// Block j of any level has the same w, root(j), and its halves are blocks 2j and 2j+1 of the next.
// The tree stops at leaves of one vector, which are multiplied by the schoolbook rule. The leaves
// are the spectrum. Leaves that a short product does not need are left out (van der Hoeven's
// truncated transform). The walk is depth first, two levels at a time, so most levels run in cache.
package ntt

//go:generate go run -C ../../../asmgen ./ntt -out ../internal/num/ntt/loops_amd64.s -stubs ../internal/num/ntt/loops_amd64.go -pkg ntt
