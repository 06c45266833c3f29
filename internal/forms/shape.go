// Package forms lists the paper's families of modular forms, and evaluates their Fourier coefficients
// modulo word-size primes.
//
// The forms are the Rankin–Cohen brackets [θ, E_{k−2j}[N]]_j of θ with an Eisenstein series, and have
// weight k + 1/2 (Section 6 of the paper). Up to a constant, the m-th coefficient is the bracket sum
//
//	S_j[f](m, N) = Σ Q_j(s, m) · f_{k−2j−1}((m−s²)/N)    over s ∈ Z with s² < m and N | m−s²,
//	Q_j(s, m)    = Σ_l (−1)^l C(j−1/2, l) C(k−l−3/2, j−l) s^(2j−2l) m^l.
//
// Here f is a divisor function, and Q_j is the paper's Gegenbauer polynomial P_{j,k−2j}(s²/m) times
// m^j. The number 4^j·S_j is an integer. A sum costs about five products for each s, j and ring.
//
// The sieve factors the terms, and compile.go turns a block of them into a program (program.go), in
// which small factors are entries of a dictionary (dictionary.go). Each ring then runs the program:
// for the separate S_j in columns.go, for Σ c_j·S_j in clenshaw.go, for one prime in across.go, and
// for many weights at once in moments.go. At k = 2 and 3, words.go sums exactly instead. PlainRow is the definition, kept apart from all this as a
// check.
package forms

import "github.com/quadl/quadl/internal/num/arith"

// Function names the divisor function f of a bracket sum.
type Function int

// The divisor functions, with χ4 = (−4/·).
const (
	Sigma     Function = iota // σ_r(n) = Σ d^r
	Sigma1                    // σ¹_r(n) = Σ χ4(d) d^r
	SigmaPair                 // σ¹ and σ²_r(n) = Σ χ4(n/d) d^r, in alternate columns
	Rho                       // σ¹ for odd n, σ¹ − σ² for even n
)

// Shape names a row of bracket sums: S_0[f], S_1[f], … at weight K and level N.
type Shape struct {
	K        arith.Weight
	N        uint64
	Function Function
	Columns  int
}

// Bracket is the j of the sum S_j in a column.
func (s Shape) Bracket(column int) int { return column / s.columnsPerBracket() }

// Brackets is the number of values of j.
func (s Shape) Brackets() int { return s.Bracket(s.Columns-1) + 1 }

func (s Shape) columnsPerBracket() int {
	if s.Function == SigmaPair {
		return 2
	}
	return 1
}

// Terms is the number of values of s in a sum at index m, where s and −s count once.
func (s Shape) Terms(m uint64) int { return s.sequence(m).Len }

// leastExponent is the r = k − 1 − 2j of the last bracket.
func (s Shape) leastExponent() int { return int(s.K) + 1 - 2*s.Brackets() }

// WithSpareColumns adds up to so many columns, as far as there are brackets: those have j < ⌊k/2⌋.
func (s Shape) WithSpareColumns(most int) Shape {
	s.Columns = max(s.Columns, min(s.Columns+most, int(s.K/2)*s.columnsPerBracket()))
	return s
}
