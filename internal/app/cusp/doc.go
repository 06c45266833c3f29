// Package cusp computes the coefficients of cusp forms of weight k + 1/2 in Kohnen's space, which is the
// paper's second application. docs/internals/cusp.md has the formulas and the bounds.
//
// A coefficient is 0 unless n is admissible: (−1)^k·n ≡ 0 or 1 mod 4. The space has a dimension d of
// about k/6. Its pivots m_1 … m_d are the first admissible n ≥ 1, and its integer basis e_1 … e_d has
// e_i(m_l) = 1 for i = l and 0 otherwise. The bracket sums S_1 … S_d of package forms are another basis,
// so each e_i(n) is a combination of the same sums that give L. Everything starts from the row
// e(n) = (e_1(n), …, e_d(n)):
//
//	space.go, formula.go    the basis at small n, its bound, and its coefficient vectors modulo primes
//	single.go               e(n) for one n, by the sieve
//	table.go, piece.go      e(n) for a range, by package sums; ledger.go checks the Hecke relations
//	eigenform.go            the eigenform c(n) = Σ e_i(n)·v_i, with each v_i a polynomial in a = a_2
//	embedding.go, roots.go  the v_i as real numbers
//	central.go, summary.go  central values of twists, and the statistics of the c(n)
//
// A View (view.go) says which of these results is made from e(n).
package cusp
