package catalog

import (
	"math/big"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// L is L(χ_D, 1−k).
var L = &Function{
	Name: "L", Title: "L",
	Usage: "exact values of Dirichlet L-functions at negative integers",
	Help: `Prints L(χ_D, 1−k) for a fundamental discriminant D, |D| ≤ 10^18, and 1 ≤ k ≤ 10^6.
Numbers are read exactly, and may be written as 10^12+1, 1e12+1 or -10^10-3. D and k may be
ranges A..B, and a quadratic field, such as 2.0.23.1 or x^2+x-1, stands for its discriminant.
Exit status: 0 done, 2 bad input or usage, 1 any other failure.

Examples:
  query 5 2                          -2/5
  query -23 3                        -48
  query 8 2..26                      a row for each even k
  query 10^12+1 20 --digits 10       a rounded decimal; k may then reach 10^9
  query 10^12+1 200 --mod 10^9+7     a residue, far faster than the whole value
  query --bernoulli 1 100            the Bernoulli number B_100
  query --positive 5 2               4/125*Pi^2*sqrt(5), which is L(χ_5, 2)
  query --field 20 2                 -2/5, for the character of Q(√20)
  query --explain --double-check 10^6+1 50
  query char 5.2 1                   any Dirichlet character
  query batch --help                 each command has its own examples`,
	Parameters: []Parameter{wideDiscriminant, weight},
	Options:    fromLValues(field, imprimitive, bernoulli, digits, mod, shard, memory),
	Returns:    result.Rational{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		d := big.NewInt(a[0].N)
		if a[0].Wide != nil {
			d = a[0].Wide.Num()
		}
		return exact(c.Evaluator.LBig(c.Ctx, d, int(a[1].N), c.Options))
	},
	Rounded: func(c Call, a Arguments) (quadl.Decimal, error) {
		if a[1].N < 2 || a[0].Wide != nil {
			return quadl.Decimal{}, errOnlyExact
		}
		return c.Evaluator.RoundedL(c.Ctx, a[0].N, int(a[1].N), c.Options)
	},
	HasRow: hasPair, Rows: pairRows,
	Table: func(c Call, a Arguments) (bool, error) {
		d, k := a[0], a[1]
		if c.Field || c.Imprimitive || !d.IsInteger() {
			return false, nil
		}
		if !d.IsRange {
			if err := lvalue.Validate(arith.Discriminant(d.N), 1); err != nil { // the table would pass over it
				return true, err
			}
			if d.N == 1 && k.N <= 1 && k.Last >= 1 {
				c.Note("k = 1 is passed over with the other odd k, though its value is not 0 but -1/2")
			}
		}
		return true, c.writeTable(c.Evaluator.WriteTable, a, false)
	},
}

var positiveL = &Function{
	Name: "positive_L", Title: "L", VariantOf: L, Switches: []string{"positive"}, Usage: positiveUsage,
	Parameters: []Parameter{discriminant, weight},
	Options:    fromLValues(field, imprimitive, digits),
	Returns:    result.Positive{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		return positive(c.Evaluator.PositiveL(c.Ctx, a[0].N, int(a[1].N), c.Options))
	},
	Rounded: func(c Call, a Arguments) (quadl.Decimal, error) {
		if !c.Alone && !fitsParity(a[0], a[1].N) {
			return quadl.Decimal{}, errOnlyExact
		}
		return c.Evaluator.Value(c.Ctx, a[0].N, int(a[1].N), c.Options)
	},
	HasRow: hasPair, Rows: pairRows,
}

// Cohen is H(k, n).
var Cohen = &Function{
	Name: "cohen", Title: "H",
	Usage: "Cohen's number H(k, n), for any n ≥ 0",
	Help: `H(k, n) is the n-th coefficient of Cohen's Eisenstein series of weight k + 1/2.
Either argument may be a range A..B.

Examples:
  query cohen 2 20      -22/5
  query cohen 1 12      4/3, the Hurwitz class number H(12)
  query cohen 2 0       1/120, which is ζ(1−2k)
  query cohen 2 0..61   k, n and H(k, n) for each n, zeros included`,
	Parameters: []Parameter{weight, {Name: "n", Type: integer}},
	Options:    fromLValues(digits, mod, shard, memory),
	Returns:    result.Rational{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		return exact(c.Evaluator.Cohen(c.Ctx, int(a[0].N), a[1].N, c.Options))
	},
	Rounded: func(c Call, a Arguments) (quadl.Decimal, error) {
		if a[0].N < 2 {
			return quadl.Decimal{}, errOnlyExact
		}
		return c.Evaluator.RoundedCohen(c.Ctx, int(a[0].N), a[1].N, c.Options)
	},
	Table: func(c Call, a Arguments) (bool, error) {
		if !a[1].IsRange || tooManyWeights(a[0]) {
			return false, nil
		}
		return true, c.writeTable(c.Evaluator.WriteCohenTable, a, true)
	},
}

const (
	positiveUsage = "print the value at s = k in place of 1−k: a rational times π^k and a square root"
	pairRows      = "a range takes the fundamental D, with even k for positive D and odd k for negative D"
)

// hasPair is the HasRow of the arguments D and k.
func hasPair(s Settings, a Arguments) bool { return fitsParity(a[0], a[1].N) && takesD(s, a[0]) }

// fitsParity reports whether χ_D(−1) = (−1)^k.
func fitsParity(d notation.Argument, k int64) bool { return (d.Wide != nil || d.N < 0) == (k&1 == 1) }

// takesD reports whether a range has rows for D: it is fundamental, or an option says how to read it.
func takesD(s Settings, d notation.Argument) bool {
	switch {
	case !d.FromRange:
		return true
	case s.Field:
		return d.N != 0
	case s.Imprimitive:
		return d.N != 0 && d.N&3 != 3
	}
	return arith.Discriminant(d.N).IsFundamental()
}

func exact(value *big.Rat, err error) (result.Result, error) {
	return result.Rational{Value: value}, err
}

func positive(value quadl.Positive, err error) (result.Result, error) {
	return result.Positive(value), err
}
