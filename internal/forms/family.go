package forms

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/num/arith"
)

// Level is the N of a family, or T.
type Level int

// T is the level of the twisted family, which serves every negative D.
const T Level = 0

func (n Level) String() string {
	if n == T {
		return "T"
	}
	return strconv.Itoa(int(n))
}

// Family is a formula Factor(D) · L(χ_D, 1−k) = Σ_j c_j · (column j at D), one for each weight.
type Family struct {
	N Level
	E int // (D/2) for the paper's families of odd weight; 0 for the others
}

// MaxSolvedWeight is the greatest k whose systems are solved and stored.
const MaxSolvedWeight arith.Weight = 1000

// A definition gives a family's divisor function and its ⌊(a·k + b)/c⌋ unknowns.
type definition struct {
	family   Family
	function Function
	a, b, c  int
}

var definitions = [...]definition{
	{Family{4, 0}, Sigma, 1, 6, 6},
	{Family{8, 0}, Sigma, 1, 4, 4},
	{Family{12, 0}, Sigma, 1, 3, 3},
	{Family{16, 0}, Sigma, 1, 4, 4},
	{Family{T, 0}, Rho, 1, 4, 6},
	{Family{1, -1}, SigmaPair, 1, 3, 4},
	{Family{1, 0}, SigmaPair, 1, 2, 3},
	{Family{1, 1}, SigmaPair, 1, 1, 4},
	{Family{2, -1}, Sigma1, 1, 3, 4},
	{Family{2, 0}, SigmaPair, 1, 1, 2},
	{Family{2, 1}, Sigma1, 1, 1, 4},
	{Family{3, -1}, SigmaPair, 1, 1, 2},
	{Family{3, 0}, SigmaPair, 2, 2, 3},
	{Family{3, 1}, SigmaPair, 1, 1, 2},
	{Family{5, -1}, SigmaPair, 3, 2, 4},
	{Family{5, 0}, SigmaPair, 1, 0, 1},
	{Family{5, 1}, SigmaPair, 3, -1, 4},
	{Family{6, 0}, SigmaPair, 1, 0, 1},
	{Family{6, 1}, Sigma1, 1, 1, 2},
	{Family{7, -1}, SigmaPair, 1, 0, 1},
}

func (f Family) definition() (definition, bool) {
	for _, def := range definitions {
		if def.family == f {
			return def, true
		}
	}
	return definition{}, false
}

// Families lists the families that exist at weight k, T included.
func Families(k arith.Weight) []Family {
	var list []Family
	for _, def := range definitions {
		if def.family.Exists(k) {
			list = append(list, def.family)
		}
	}
	return list
}

// BaseFamily is N = 4 or T: the one family that serves every D that fits k ≥ 2, but 1 and −4.
func BaseFamily(k arith.Weight) Family {
	if k.Odd() {
		return Family{N: T}
	}
	return Family{N: 4}
}

// Exists reports whether f is a family at weight k.
func (f Family) Exists(k arith.Weight) bool { return f.Unknowns(k) > 0 }

// Unknowns is the number of coefficients at weight k, or 0 where f does not exist.
func (f Family) Unknowns(k arith.Weight) int {
	def, ok := f.definition()
	if !ok || k < 1 || k.Odd() == (def.function == Sigma) {
		return 0
	}
	return (def.a*int(k) + def.b) / def.c
}

// HasE reports whether the family is tied to one value of e = (D/2).
func (f Family) HasE() bool { return f.N%4 != 0 }

// Column is the paper's index j of the i-th unknown.
func (f Family) Column(i int) int {
	if def, _ := f.definition(); def.function == Sigma1 {
		return 2 * i
	}
	return i
}

// Factor is the integer in front of L(χ_D, 1−k) for a fundamental D, and 0 where the family does
// not apply to D.
func (f Family) Factor(d arith.Discriminant) int {
	negative := f.N == T || f.HasE()
	switch {
	case d == 1, d == -4, (d < 0) != negative:
		return 0
	case f.N == T:
		return 1
	case f.N == 16 && d&7 != 1, f.HasE() && d.Chi(2) != f.E:
		return 0
	case !f.HasE():
		return 1 + d.Chi(uint64(f.N/4))
	case f.N%2 == 0:
		return 1 + (-d).Chi(uint64(f.N/2))
	}
	return 1 + (-d).Chi(uint64(f.N))
}

// Index is the m at which the bracket sums of D are taken.
func (f Family) Index(d arith.Discriminant) uint64 {
	if f.HasE() && d&3 == 0 {
		return d.Abs() / 4
	}
	return d.Abs()
}

// Shape describes the family's columns at a weight where it exists.
func (f Family) Shape(k arith.Weight) Shape {
	def, _ := f.definition()
	return Shape{K: k, N: max(uint64(f.N), 1), Function: def.function, Columns: f.Unknowns(k)}
}

func (f Family) String() string {
	switch {
	case f.N == T:
		return "T"
	case f.HasE():
		return fmt.Sprintf("N = %d, e = %d", int(f.N), f.E)
	}
	return fmt.Sprintf("N = %d", int(f.N))
}

// Coefficients is a family's exact solution at one weight:
// c_j = Numerators[i] / Denominator for j = Family.Column(i).
// The denominator is positive and the least common one.
type Coefficients struct {
	K           arith.Weight
	Family      Family
	Denominator *big.Int
	Numerators  []*big.Int
}
