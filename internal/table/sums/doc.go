// Package sums is the route for many D at one weight 2 ≤ k ≤ 1000, whose bracket sums share their
// terms (Section 6 of the paper). With m = |D|, the family N = 4 or T has the formula
//
//	L(χ_D, 1−k) = Σ_{j < J} c_j · Σ_s Q_j(s, m)·f_{k−2j−1}(n),    n = (m − s²)/N,
//
// for a divisor function f. Each Q_j is a polynomial Σ_b q_{j,b}·m^(j−b)·n^b. So
//
//	L = Σ_{a < J} m^a · Σ_s V_a(n),    V_a(n) = Σ_{j ≥ a} c_j·q_{j,j−a}·n^(j−a)·f_{k−2j−1}(n),
//
// where the terms V_a do not depend on D. They are computed once for each prime modulus, in about
// J²·X products for all m ≤ X. We call m − s² a gap. The inner sums are the coefficients of the series
// Σ V_a(gap/N)·q^gap times θ = Σ q^(s²), and for W consecutive m there are two ways to find them:
//
//	additions.go     add shifted copies of the terms, in about J·W·√X/6 additions
//	transforms.go    multiply the series, in about J·X·log X products
//
// Horner's rule in m and the Chinese remainder theorem then give L, and an Euler product checks it.
// Cusp forms need the separate S_j at more classes of m; separate.go finds those in the same way.
//
// The words for the parts of this work are:
//
//	piece     consecutive m whose sums are in memory together
//	pass      the work on a piece modulo one prime, for L or for one S_j
//	chunk     consecutive gaps whose terms are in memory together; a pass adds one chunk after another
//	block     the few thousand gaps of a chunk that one thread factors together
//	fold      m and the gaps are written as period·row + class, and only some classes are stored
//	stream    the numbers of one class, by rising row
//	plane     all the streams of one function, such as one V_a or its sums
//	sheet     several planes, at the same rows
//	link      the values of s that lead from one stream of terms to one stream of sums
//	window    64 consecutive rows of a stream, which the kernel of the additions takes at once
package sums

//go:generate go run -C ../../../asmgen ./table -out ../internal/table/sums/windows_amd64.s -stubs ../internal/table/sums/windows_amd64.go -pkg sums
