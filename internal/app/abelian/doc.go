// Package abelian computes what belongs to an abelian number field K, from the values of its group X
// of Dirichlet characters, each made primitive:
//
//	ζ_K(1−k) = Π_{χ∈X} L(χ, 1−k),      h⁻(Q(ζ_n)) = Q·w·Π_{χ odd} L(χ, 0)/2.
//
// The characters of one Galois orbit have conjugate values. So package eval finds one value for each
// orbit, in Q(z) with z = exp(2πi/u) for the order u, and the orbit's factor is the norm of that value.
// A norm of b bits takes about b/50 convolutions, of length u at worst (norm.go).
//
// The functional equation gives the values at positive integers (positive.go), and conjugation those of
// a whole orbit or modulus (characters.go). The paper treats single characters; docs/internals/characters.md has the rest.
package abelian
