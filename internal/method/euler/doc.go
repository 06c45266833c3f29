// Package euler computes L(χ_D, 1−k) for k ≥ 2 from the functional equation, as in Section 3 of the
// paper. With F = |D|,
//
//	L(χ, 1−k) = (−1)^⌊k/2⌋ · 2 (k−1)! F^(k−1/2) (2π)^(−k) · L(χ, k),
//	L(χ, k) ≈ S/P,  S = 1 + Σ_{y<p≤X} χ(p) p^(−k),  P = Π_{p≤y} (1 − χ(p) p^(−k)),
//
// for a cutoff X and √X ≤ y ≤ X. That gives the top k·log2 X bits, at the cost of a power of about
// 1.44k bits for each prime. All bits take X ≈ kF/17. Where it is cheaper, the low bits come from
// congruences instead: each k bits of them halve X. The bounds on truncation and rounding are derived
// in docs/internals/euler.md, whose names the code uses.
//
//	method.go                     what other packages call
//	plan.go, cost.go              the cutoff, the precision and the estimates
//	assemble.go                   the constant, and S/P times it
//	primes.go, worker.go          S and the factors of P, on threads; short.go keeps those of short products
//	chain.go, lanes.go, words.go  p^−k by repeated squaring; long.go by a division
//	congruence.go, lowbits.go     L modulo a prime ℓ, and the low bits from many of those
//	values.go, falling.go         one D and many k
//	voronoi.go                    the check on a value that is all from the product
//
// Package general has an Euler product of its own, for any character. The two are apart on purpose,
// so that each checks the other.
package euler

//go:generate go run -C ../../../asmgen ./euler -out ../internal/method/euler/lanes_amd64.s -stubs ../internal/method/euler/lanes_amd64.go -pkg euler
//go:generate go run -C ../../../asmgen ./euler -doubles -out ../internal/method/euler/doubles_amd64.s -stubs ../internal/method/euler/doubles_amd64.go -pkg euler
//go:generate go run -C ../../../asmgen ./neon ../internal/method/euler/doubles_amd64
