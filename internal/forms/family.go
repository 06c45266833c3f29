package forms

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/num/arith"
)

// Level is the N of a family, whose brackets are on Γ0(N) for even k and on Γ0(4N) for odd k; or T.
type Level int

// T is the level of the twisted family, which serves every negative D.
const T Level = 0

func (n Level) String() string {
	if n == T {
		return "T"
	}
	return strconv.Itoa(int(n))
}

// Family is a formula Factor(D) · L(χ_D, 1−k) = Σ_j c_j · (column j at D), with other c_j for each
// weight. A column is a bracket sum. Section 6 of the paper has 19 families, and T is the 20th.
type Family struct {
	N Level
	E int // (D/2) for the paper's families of odd weight; 0 for the others
}

// MaxSolvedWeight is the greatest k whose systems are solved over the rationals and stored.
const MaxSolvedWeight arith.Weight = 1000

// A definition gives a family's divisor function, and its number of unknowns, ⌊(times·k + plus)/over⌋.
type definition struct {
	Family
	function          Function
	times, plus, over int
}

// The first four are the paper's conjecture for even k, and those after T its conjecture for odd k.
// Where the paper's bounds on j are misprinted, docs/internals/brackets.md gives the correction.
var definitions = [...]definition{
	{Family: Family{N: 4}, function: Sigma, times: 1, plus: 6, over: 6},
	{Family: Family{N: 8}, function: Sigma, times: 1, plus: 4, over: 4},
	{Family: Family{N: 12}, function: Sigma, times: 1, plus: 3, over: 3},
	{Family: Family{N: 16}, function: Sigma, times: 1, plus: 4, over: 4},
	{Family: Family{N: T}, function: Rho, times: 1, plus: 4, over: 6},
	{Family: Family{N: 1, E: -1}, function: SigmaPair, times: 1, plus: 3, over: 4},
	{Family: Family{N: 1, E: 0}, function: SigmaPair, times: 1, plus: 2, over: 3},
	{Family: Family{N: 1, E: 1}, function: SigmaPair, times: 1, plus: 1, over: 4},
	{Family: Family{N: 2, E: -1}, function: Sigma1, times: 1, plus: 3, over: 4},
	{Family: Family{N: 2, E: 0}, function: SigmaPair, times: 1, plus: 1, over: 2},
	{Family: Family{N: 2, E: 1}, function: Sigma1, times: 1, plus: 1, over: 4},
	{Family: Family{N: 3, E: -1}, function: SigmaPair, times: 1, plus: 1, over: 2},
	{Family: Family{N: 3, E: 0}, function: SigmaPair, times: 2, plus: 2, over: 3},
	{Family: Family{N: 3, E: 1}, function: SigmaPair, times: 1, plus: 1, over: 2},
	{Family: Family{N: 5, E: -1}, function: SigmaPair, times: 3, plus: 2, over: 4},
	{Family: Family{N: 5, E: 0}, function: SigmaPair, times: 1, plus: 0, over: 1},
	{Family: Family{N: 5, E: 1}, function: SigmaPair, times: 3, plus: -1, over: 4},
	{Family: Family{N: 6, E: 0}, function: SigmaPair, times: 1, plus: 0, over: 1},
	{Family: Family{N: 6, E: 1}, function: Sigma1, times: 1, plus: 1, over: 2},
	{Family: Family{N: 7, E: -1}, function: SigmaPair, times: 1, plus: 0, over: 1},
}

func (f Family) definition() (*definition, bool) {
	for i := range definitions {
		if definitions[i].Family == f {
			return &definitions[i], true
		}
	}
	return &definition{}, false
}

// unknowns is 0 at a weight of the wrong parity.
func (def *definition) unknowns(k arith.Weight) int {
	if k < 1 || k.Odd() == (def.function == Sigma) {
		return 0
	}
	return (def.times*int(k) + def.plus) / def.over
}

// Families lists the families that exist at weight k, T included.
func Families(k arith.Weight) []Family {
	list := make([]Family, 0, len(definitions))
	for i := range definitions {
		if definitions[i].unknowns(k) > 0 {
			list = append(list, definitions[i].Family)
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
	if def, ok := f.definition(); ok {
		return def.unknowns(k)
	}
	return 0
}

// HasE reports whether the family is tied to one value of e = (D/2).
func (f Family) HasE() bool { return f.N%4 != 0 }

// Column is the paper's index j of the i-th unknown. A family with Sigma1 leaves out the odd j, whose
// columns (those of σ²) depend on the others.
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
