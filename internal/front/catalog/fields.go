package catalog

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// Zeta is ζ_K(1−k).
var Zeta = &Function{
	Name: "zeta", Title: "ζ_K",
	Usage: "ζ_K(1−k) for a quadratic or an abelian field K",
	Help: `The field is an integer D ≠ 0 for Q(√D), an LMFDB label or a polynomial of a quadratic field,
zeta32 for Q(ζ_32), or zeta32+ for its real part. Any other abelian field is named by Conrey labels
that generate its group of characters. D and k may be ranges A..B. With --field, a range takes every
D ≠ 0, and there is no remark on a D that is not a discriminant.

Examples:
  query zeta 5 2                   1/30
  query zeta 2.0.23.1 1            -3/2, which is −h/w
  query zeta 1 12                  691/32760, Riemann's ζ(−11)
  query zeta zeta32+ 2             5820
  query zeta --characters 7.2 2    -1/21, for the cubic field of discriminant 49
  query zeta --positive 5 2        2/375*Pi^4*sqrt(5), which is ζ_K(2)
  query zeta 5..100 2`,
	Parameters: []Parameter{numberField, weight},
	Options:    fromLValues(field, digits, mod, shard, memory),
	Returns:    result.Rational{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		if a[0].IsInteger() {
			return exact(c.Evaluator.Zeta(c.Ctx, a[0].N, int(a[1].N), c.Options))
		}
		return exact(c.Evaluator.AbelianZeta(c.Ctx, abelianField(a[0]), int(a[1].N), c.forAbelianField()))
	},
	Rounded: func(c Call, a Arguments) (quadl.Decimal, error) {
		if a[1].N < 2 {
			return quadl.Decimal{}, errOnlyExact
		}
		return roundedZeta(c, a[0], 1-a[1].N)
	},
	HasRow: hasFieldPair, Rows: "a range takes the fundamental D, with even k for a real field and odd k for an imaginary one",
	Table: func(c Call, a Arguments) (bool, error) {
		isRealField := a[0].IsInteger() && a[0].N > 1 && lvalue.Validate(arith.Discriminant(a[0].N), 1) == nil // its weights share work
		if !a[0].IsRange && !isRealField || tooManyWeights(a[1]) || c.Field {
			return false, nil
		}
		return true, c.writeTable(c.Evaluator.WriteZetaTable, a, false)
	},
	Remark: nameField,
}

var positiveZeta = &Function{
	Name: "positive_zeta", Title: "ζ_K", VariantOf: Zeta, Switches: []string{"positive"}, Usage: positiveUsage,
	Parameters: []Parameter{numberField, weight},
	Options:    fromLValues(field, digits),
	Returns:    result.Positive{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		if a[0].IsInteger() {
			return positive(c.Evaluator.PositiveZeta(c.Ctx, a[0].N, int(a[1].N), c.Options))
		}
		return positive(c.Evaluator.PositiveAbelianZeta(c.Ctx, abelianField(a[0]), int(a[1].N), c.forAbelianField()))
	},
	Rounded: func(c Call, a Arguments) (quadl.Decimal, error) {
		if !c.Alone && (a[1].N%2 == 1 || !hasFieldPair(c.Settings, a)) {
			return quadl.Decimal{}, errOnlyExact
		}
		return roundedZeta(c, a[0], a[1].N)
	},
	HasRow: func(s Settings, a Arguments) bool { return hasFieldPair(s, a) && (!a[0].FromRange || a[0].N > 0) },
	Rows:   "a range takes the positive fundamental D, with even k",
	Remark: nameField,
}

var hminus = &Function{
	Name: "hminus", Title: "h⁻",
	Usage: "the relative class number of the cyclotomic field Q(ζ_n)",
	Help: `h⁻ is the class number of Q(ζ_n) divided by that of its real part. n may be a range A..B.

Examples:
  query hminus 23              3
  query hminus 3..100          n and h⁻ for each n
  query hminus 157 --mod 157   0, as 157 is an irregular prime`,
	Parameters: []Parameter{{Name: "n", Type: integer}},
	Options:    fromLValues(digits, mod),
	Returns:    result.Rational{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		if a[0].N < 1 {
			return nil, fault.Input("Q(ζ_n) needs n ≥ 1, not %d: give an n of at least 1", a[0].N)
		}
		h, err := c.Evaluator.HMinus(c.Ctx, uint64(a[0].N), c.Options)
		if err != nil {
			return nil, err
		}
		return exact(new(big.Rat).SetInt(h), nil)
	},
}

// forAbelianField drops Options.Field, which a list may have for its quadratic fields.
func (c Call) forAbelianField() quadl.Options {
	c.Field = false
	return c.Options
}

// abelianField is the field of an argument that parseNumberField has named.
func abelianField(a notation.Argument) quadl.AbelianField {
	cyclotomic, found, _ := notation.ParseCyclotomic(a.Name)
	switch {
	case !found:
		return quadl.FieldOfCharacters(generators(a)...)
	case cyclotomic.Real:
		return quadl.RealCyclotomicField(cyclotomic.N)
	}
	return quadl.CyclotomicField(cyclotomic.N)
}

func generators(a notation.Argument) (labels []quadl.Label) {
	named, _ := notation.ParseLabels(a.Name)
	for _, chi := range named {
		labels = append(labels, labelOf(chi))
	}
	return labels
}

// hasFieldPair is hasPair for any field: a real one takes even k, and an imaginary one odd k.
func hasFieldPair(s Settings, a Arguments) bool {
	if a[0].IsInteger() {
		return hasPair(s, a)
	}
	isEven := a[1].N%2 == 0
	if cyclotomic, found, _ := notation.ParseCyclotomic(a[0].Name); found {
		return isEven == (cyclotomic.Real || cyclotomic.N <= 2)
	}
	return isEven != slices.ContainsFunc(generators(a[0]), isOdd)
}

// nameField says which field an integer names, if it is not the field's own discriminant: 49 is also
// the discriminant of a cubic field.
func nameField(s Settings, a Arguments) string {
	given := a[0].N
	if s.Field || !a[0].IsInteger() || a[0].IsRange || given == 0 {
		return ""
	}
	const advice = "for a field of higher degree, see `query zeta --help`"
	d := int64(arith.FieldDiscriminant(given))
	switch d {
	case given:
		return ""
	case 1:
		return fmt.Sprintf("the field is Q(√%d) = Q, so this is Riemann's ζ; %s", given, advice)
	}
	root := d
	if d%4 == 0 {
		root /= 4
	}
	return fmt.Sprintf("the field is Q(√%d), whose discriminant is %d and not %d; %s", root, d, given, advice)
}
