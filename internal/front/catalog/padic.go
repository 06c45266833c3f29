package catalog

import (
	"math/big"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
)

var padicL = &Function{
	Name: "padic", Title: "L_p",
	Usage: "the p-adic L-value L_p(s, χ_D·ω^i), for any integer or p-integral s",
	Help: `Prints a + O(p^n), which GP reads; every digit is right. ω is the Teichmüller character, and
χ_D·ω^i must be even. D, p and s may be ranges A..B.

Examples:
  query padic 8 3 1 --prec 8          5048 + O(3^8), which is 8/3·log_3(1+√2)/√8
  query padic 1 5 2 --prec 8          126104/5 + O(5^8), the 5-adic ζ(2)
  query padic -4 5 1/2 --twist 3      s may be a fraction
  query padic 1 7 -20..20             D, p, s and the value for each s but the pole
  query padic 5..1000 3 1 --prec 2    the same for each fundamental D`,
	Parameters: []Parameter{
		discriminant, prime, {Name: "s", Type: rational},
		{
			Name: "twist", Type: integer, Shown: Never,
			Flag:    "the branch `I` of χ_D·ω^I: even for D > 0 (default: 0), odd for D < 0 (default: 1)",
			Default: func(a Arguments) (int64, error) { return padic.DefaultTwist(arith.Discriminant(a[0].N)), nil },
		},
		{
			Name: "prec", Type: between(1, padic.MaxDigits), Shown: Never,
			Flag: "print the value modulo p^`N` (default: 10)", Default: constant(10),
		},
	},
	Options: fromLValues(field),
	Returns: result.Padic{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		d, p, s, twist, precision := a[0], a[1], a[2], a[3], a[4]
		value, err := c.Evaluator.Padic(c.Ctx, d.N, p.N, twist.N, s.Rational(), int(precision.N), c.Options)
		return result.Padic(value), err
	},
	HasRow: func(settings Settings, a Arguments) bool {
		d, p, s, twist := a[0], a[1], a[2], a[3]
		switch {
		case !hasBranch(settings, d, p, twist):
			return false
		case d.N == 0 || !isPrime(p): // the user named it, and so it is refused
			return true
		case s.IsInteger() && s.N == 1:
			return !padic.New(arith.FieldDiscriminant(d.N), uint64(p.N)).HasPole(big.NewInt(twist.N))
		}
		return !p.FromRange || padic.ValidateArgument(s.Rational(), uint64(p.N)) == nil
	},
	Rows: branchRows + "; it passes over the pole, and a p that divides the denominator of s",
}

const branchRows = "a range takes the primes p and the fundamental D, negative for an odd twist and positive for an even one"

// hasBranch reports whether a range has rows for D and p: p is a prime, and χ_D·ω^twist is even.
func hasBranch(s Settings, d, p, twist notation.Argument) bool {
	return (!p.FromRange || isPrime(p)) && (!d.FromRange || fitsParity(d, twist.N)) && takesD(s, d)
}

func isPrime(p notation.Argument) bool { return p.N > 1 && arith.IsPrime(uint64(p.N)) }
