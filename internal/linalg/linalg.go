// Package linalg solves overdetermined linear systems, modulo word-size primes and exactly.
//
// Factor eliminates modulo the eight primes of a ring at once; CheckOnePrime spends the eight lanes
// on eight rows instead. Solve lifts a modular solution to the rational one.
package linalg

import (
	"errors"

	"github.com/quadl/quadl/internal/num/residue"
)

const lanes = residue.Lanes

// RingBits is a lower bound on log2 of the product of eight early primes of residue.Primes.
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
