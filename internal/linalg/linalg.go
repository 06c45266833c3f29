// Package linalg solves a·x = b for an integer matrix a of n columns and at least n rows. It knows
// nothing of modular forms.
//
// Factor eliminates modulo the eight primes of a ring at once, in n³/3 vector products. Packed.Check
// does so modulo one prime, with eight rows in the lanes. Both choose n independent rows, the pivot
// rows; the others are spare, and serve as a test.
//
// Solve lifts a modular solution p-adically (lift.go), turns it into fractions (reconstruct.go) and
// proves them (proof.go). For entries of e bits and a solution of s bits it takes of the order of
// n³·e + n²·s word operations. The paper only says that its systems are solved; docs/internals/solver.md has
// the method.
package linalg

import (
	"errors"

	"github.com/quadl/quadl/internal/num/residue"
)

const lanes = residue.Lanes

// RingBits is a lower bound on log2 of the product of any eight of the first 40,000 residue.Primes.
const RingBits = 399

// The ways in which a system fails.
var (
	ErrSingular     = errors.New("its columns are not independent")
	ErrInconsistent = errors.New("a spare row does not hold")
	ErrUnlucky      = errors.New("a prime divides a pivot or a denominator")
)

// Matrix is a list of rows of equal length, modulo the primes of a ring.
type Matrix [][]residue.Vec

// NewMatrix allocates a zero matrix, and returns its entries too, row after row.
func NewMatrix(rows, columns int) (Matrix, []residue.Vec) {
	entries := residue.MakeVecs(rows * columns)
	return asMatrix(entries, columns), entries
}

func asMatrix(entries []residue.Vec, columns int) Matrix {
	m := make(Matrix, len(entries)/columns)
	for i := range m {
		m[i] = entries[i*columns : (i+1)*columns]
	}
	return m
}

// Equal reports whether a ≡ b modulo every prime of the ring.
func Equal(ring *residue.Ring, a, b residue.Vec) bool { return ring.IsZero(ring.Minus(a, b)) }
