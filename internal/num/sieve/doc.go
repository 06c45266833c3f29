// Package sieve factors the values n = |m − s²|/N along an arithmetic progression of s. These are the
// arguments of the divisor functions in Sections 5 to 7 of the paper, which factors them one by one.
//
// An odd prime p divides a value exactly when s is a square root of m modulo p, so each prime up
// to the square root of the greatest value marks at most two progressions. What is left of a
// value after dividing by these and by 2 is 1 or a prime. That costs one modular square root for
// each prime, and about log log m divisions for each value.
//
// The values are numbered t = 0, 1, 2, …, and the package has these words:
//
//	block         up to 4096 consecutive values, which are factored together in the first-level cache
//	round         consecutive blocks that one thread takes
//	root          a prime, with the one or two classes of t at which it divides the value
//	small prime   one below 1024. It divides several values of each block, so each block steps through
//	              the progressions of t for all the small primes.
//	large prime   any other. It may divide no value of a block, so a thread lists the large primes'
//	              multiples once for a whole round.
//	mark          an entry of that list: a large prime and the place of a value that it divides
//	hit           a prime power in the factorization of a value, as the caller gets it
//
// Sequence.Factor (sieve.go) finds the roots (roots.go), by square roots modulo many primes at once
// (sqrt.go, raise.go), or from tables once a process has sieved many sequences (tabled.go).
// Each thread then marks a round (marks.go) and divides its blocks (block.go).
//
// Two devices recur. An exact division by p is a product with the inverse of p modulo 2^64. And where
// the processor could not predict a branch, the code uses a sign bit: for 32-bit words below 2^31,
// (a − b) >> 31 is 1 if a < b and 0 otherwise.
package sieve
