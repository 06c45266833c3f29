package catalog

import (
	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// point is the s of L(χ, s).
var point = Parameter{Name: "s", Type: Type{Parse: between(-realvalue.MaxPoint, realvalue.MaxPoint).Parse, IsWeight: true}}

const (
	derivativeUsage = "print L′(χ, s) at a trivial zero s"
	zeroRows        = "a range takes the trivial zeros: even s ≤ 0 for an even character, and odd s < 0 for an odd one"
	poleRows        = "a range takes the fundamental D, and passes over a pole"
)

var valueL = &Function{
	Name: "value", Title: "L",
	Usage: "L(χ, s) or ζ_K(s) at any integer s, as a correctly rounded decimal",
	Help: `Prints 30 significant digits, or as many as --digits asks for. Every digit is proved.
D and s may be ranges A..B. With --char the first argument is a Conrey label, an orbit or a modulus,
and with --zeta a field, as for the commands char and zeta.

Examples:
  query value -4 2                     Catalan's constant
  query value 1 3 --digits 1000        ζ(3)
  query value 10^10+1 1..5             a row for each s
  query value --char 5.2 2             a complex value, a + b*I
  query value --char 13 1              every character modulo 13 but the principal one
  query value --zeta zeta7+ 3          ζ_K(3) for the cubic field of discriminant 49
  query value --zeta --residue 5       the residue of ζ_K at s = 1
  query value --derivative 229 0       the class number times the regulator`,
	Parameters: []Parameter{discriminant, point},
	Options:    fromLValues(field, imprimitive, digits),
	Returns:    result.Real{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		return rounded(c.Evaluator.Value(c.Ctx, a[0].N, int(a[1].N), c.Options))
	},
	HasRow: func(s Settings, a Arguments) bool {
		return takesD(s, a[0]) && (a[1].N != 1 || !isSquare(s, a[0]))
	},
	Rows: poleRows,
	Table: func(c Call, a Arguments) (bool, error) {
		from, to := a[1].Ends()
		return c.writeValues(a, c.Evaluator.Values(c.Ctx, a[0].N, int(from), int(to), c.Options))
	},
}

var valueDerivative = &Function{
	Name: "value_derivative", Title: "L′", VariantOf: valueL, Switches: []string{"derivative"}, Usage: derivativeUsage,
	Parameters: valueL.Parameters, Options: valueL.Options, Returns: valueL.Returns,
	Value: func(c Call, a Arguments) (result.Result, error) {
		return rounded(c.Evaluator.Derivative(c.Ctx, a[0].N, int(a[1].N), c.Options))
	},
	HasRow: func(s Settings, a Arguments) bool {
		return takesD(s, a[0]) && isTrivialZero(a[0].N < 0, isSquare(s, a[0]), a[1].N)
	},
	Rows: zeroRows,
	Table: func(c Call, a Arguments) (bool, error) {
		from, to := a[1].Ends()
		if from > -2 { // there is at most one row
			return false, nil
		}
		return c.writeValues(a, c.Evaluator.Derivatives(c.Ctx, a[0].N, int(from), int(to), c.Options))
	},
}

var valueChar = &Function{
	Name: "value_char", Title: "L", VariantOf: valueL, Switches: []string{"char"},
	Usage:      "take a Conrey label, an orbit or a modulus in place of D",
	Parameters: []Parameter{characters, point},
	Options:    fromLValues(primitive, digits),
	Returns:    result.Complex{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		return roundedComplex(c.Evaluator.CharacterValue(c.Ctx, a[0].Characters.Modulus, a[0].Characters.Index, int(a[1].N), c.Options))
	},
	HasRow: func(_ Settings, a Arguments) bool {
		return a[0].IsSeveral() || a[1].N != 1 || a[0].Characters.Index != 1
	},
	Rows:  "a range passes over a pole",
	Table: func(c Call, a Arguments) (bool, error) { return c.writeCharacterValues(a, false) },
}

var valueCharDerivative = &Function{
	Name: "value_char_derivative", Title: "L′", VariantOf: valueL, Switches: []string{"char", "derivative"}, Usage: derivativeUsage,
	Parameters: valueChar.Parameters, Options: valueChar.Options, Returns: valueChar.Returns,
	Value: func(c Call, a Arguments) (result.Result, error) {
		return roundedComplex(c.Evaluator.CharacterDerivative(c.Ctx, a[0].Characters.Modulus, a[0].Characters.Index, int(a[1].N), c.Options))
	},
	HasRow: func(_ Settings, a Arguments) bool {
		chi, err := dirichlet.Conrey(a[0].Characters.Modulus, a[0].Characters.Index)
		return a[0].IsSeveral() || err != nil || isTrivialZero(chi.Odd(), chi.Order() == 1, a[1].N)
	},
	Rows:  zeroRows,
	Table: func(c Call, a Arguments) (bool, error) { return c.writeCharacterValues(a, true) },
}

var valueZeta = &Function{
	Name: "value_zeta", Title: "ζ_K", VariantOf: valueL, Switches: []string{"zeta"},
	Usage:      "print ζ_K(s), for a field K in place of D",
	Parameters: []Parameter{numberField, point},
	Options:    fromLValues(field, digits),
	Returns:    valueL.Returns,
	Value: func(c Call, a Arguments) (result.Result, error) {
		f, err := anyField(a[0])
		if err != nil {
			return nil, err
		}
		return rounded(c.Evaluator.ZetaValue(c.Ctx, f, int(a[1].N), c.forAbelianField()))
	},
	HasRow: func(s Settings, a Arguments) bool { return takesD(s, a[0]) && a[1].N != 1 },
	Rows:   poleRows,
	Table: func(c Call, a Arguments) (bool, error) {
		f, err := anyField(a[0])
		if err != nil {
			return !a[0].IsRange, err
		}
		from, to := a[1].Ends()
		return c.writeValues(a, c.Evaluator.ZetaValues(c.Ctx, f, int(from), int(to), c.forAbelianField()))
	},
	Remark: nameField,
}

var valueResidue = &Function{
	Name: "value_residue", Title: "ζ_K", VariantOf: valueL, Switches: []string{"zeta", "residue"},
	Usage:      "with --zeta, print the residue of ζ_K at its pole; give no s",
	Parameters: []Parameter{numberField},
	Options:    valueZeta.Options,
	Returns:    valueL.Returns,
	Value: func(c Call, a Arguments) (result.Result, error) {
		f, err := anyField(a[0])
		if err != nil {
			return nil, err
		}
		return rounded(c.Evaluator.ZetaResidue(c.Ctx, f, c.forAbelianField()))
	},
	HasRow: func(s Settings, a Arguments) bool { return takesD(s, a[0]) },
	Rows:   "a range takes the fundamental D",
	Remark: nameField,
}

func rounded(x quadl.Decimal, err error) (result.Result, error) { return result.Real(x), err }

func roundedComplex(z quadl.Complex, err error) (result.Result, error) { return result.Complex(z), err }

// isSquare reports whether D stands for a principal character.
func isSquare(s Settings, d notation.Argument) bool {
	return d.N == 1 || d.N > 0 && (s.Field || s.Imprimitive) && arith.FieldDiscriminant(d.N) == 1
}

func isTrivialZero(odd, principal bool, s int64) bool {
	return s <= 0 && odd == (s%2 != 0) && (s != 0 || !principal)
}

func anyField(a notation.Argument) (quadl.AbelianField, error) {
	if a.IsInteger() {
		return quadl.QuadraticField(a.N)
	}
	return abelianField(a), nil
}
