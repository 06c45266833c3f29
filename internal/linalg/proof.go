package linalg

import (
	"math/big"
	"math/bits"
	"slices"
)

// proofBits is a number of bits that bounds every entry of a·numerators − denominator·b, for
// numerators and a denominator of the given lengths.
func (sys System) proofBits(numeratorBits, denominatorBits int) int {
	left := bits.Len(uint(sys.Unknowns)) + sys.EntryBits + numeratorBits
	right := denominatorBits + longest(sys.B)
	return max(left, right) + 1
}

// proves reports whether a·numerators ≡ denominator·b modulo the modulus, which lifting gives on
// the pivot rows, forces the two sides to be equal: their difference is smaller than the modulus.
// The pivot rows are independent, so s is then their one solution.
func (sys System) proves(s *Solution, modulus *big.Int) bool {
	return sys.proofBits(longest(s.Numerators), s.Denominator.BitLen()) < modulus.BitLen()
}

// longest is the greatest length in bits of some integers.
func longest(integers []*big.Int) int { return slices.MaxFunc(integers, (*big.Int).CmpAbs).BitLen() }
