package main

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
)

func zetaCommand() *cli.Command {
	return &cli.Command{
		Name:      "zeta",
		Usage:     "ζ_K(1−k) for a quadratic or an abelian field K",
		UsageText: "query zeta [flags] FIELD k\nquery zeta [flags] --characters LABELS k",
		Description: `FIELD is an integer D ≠ 0 for Q(√D), an LMFDB label or a polynomial of a quadratic field,
zeta32 for Q(ζ_32), or zeta32+ for its real part. Any other abelian field is named by Conrey labels
that generate its group of characters. D and k may be ranges A..B.

Examples:
  query zeta 5 2                   1/30
  query zeta 2.0.23.1 1            -3/2, which is −h/w
  query zeta 1 12                  691/32760, Riemann's ζ(−11)
  query zeta zeta32+ 2             5820
  query zeta --characters 7.2 2    -1/21, for the cubic field of discriminant 49
  query zeta --positive 5 2        2/375*Pi^4*sqrt(5), which is ζ_K(2)
  query zeta 5..100 2`,
		Flags: slices.Concat([]cli.Flag{
			textFlag("characters", "take the field whose characters these Conrey `LABELS` generate, such as 7.2,5.4"),
			positiveFlag(),
			switchFlag("field", "take every D ≠ 0 of a range, and do not remark on one that is not a discriminant"),
		}, valueFlags()),
		Action: func(c *cli.Context) error { return withSession(c, runZeta) },
	}
}

func runZeta(s *session) error {
	c := s.flags
	f, _ := zetaFunction(s)
	field, weight, names := c.Args().Get(0), c.Args().Get(1), []string{"FIELD", "k"}
	_, isCyclotomic, _ := notation.ParseCyclotomic(field)
	if c.IsSet("characters") {
		field, weight, names = c.String("characters"), field, names[1:]
		f.columns.Subject = batch.Generators()
	} else if _, err := notation.ParseLabels(field); err == nil && !isNumber(field) {
		return fault.Input("%s is not an integer: for the field of a character, write `query zeta --characters %s k`", notation.Quote(field), field)
	}
	if err := needArguments(c, names...); err != nil {
		return err
	}
	if isCyclotomic || c.IsSet("characters") {
		f.layout = s.fieldLayout()
	}
	return s.printValues(f, field, weight)
}

func (s *session) fieldLayout() *notation.Layout {
	return s.format.Layout(notation.Key{Name: "field", Label: true}, notation.Key{Name: "k"})
}

func zetaFunction(s *session) (*function, error) {
	positive := s.flags.Bool("positive")
	f := &function{
		title:   "ζ_K",
		columns: batch.Columns{Subject: batch.NumberField(), Weight: s.weightColumn()},
		layout:  s.format.Pairs(),
		inRange: func(a batch.Arguments, ofSubjects bool) bool {
			if a.Field != "" { // as for a quadratic field, a real one takes even k and an imaginary one odd k
				_, isReal := abelianField(a.Field)
				return isReal == (a.K%2 == 0)
			}
			return s.hasPair(a, ofSubjects) && (!positive || !ofSubjects || a.D > 0)
		},
		answer: func(q question) error {
			switch {
			case q.Field != "":
				return s.printAbelianZeta(q, positive)
			case positive:
				return q.printPositive(s.evaluator.PositiveZeta(q.ctx, q.D, q.K, q.opts))
			}
			return q.print(s.evaluator.Zeta(q.ctx, q.D, q.K, q.opts))
		},
	}
	f.shared = func(r request) func(call) error {
		if !r.subjects.IsRange || !r.fitsTable() || positive || s.options.Field {
			return nil
		}
		return printTable(s.evaluator.WriteZetaTable, r.table(), f.layout)
	}
	if !s.options.Field {
		f.remark = nameField
	}
	return f, nil
}

func (s *session) printAbelianZeta(q question, positive bool) error {
	if !q.alone { // a list may hold quadratic fields too
		own := *q.function
		own.layout, q.function = s.fieldLayout(), &own
	}
	field, _ := abelianField(q.Field)
	if q.opts.Field = false; positive {
		return q.printPositive(s.evaluator.PositiveAbelianZeta(q.ctx, field, q.K, q.opts))
	}
	return q.print(s.evaluator.AbelianZeta(q.ctx, field, q.K, q.opts))
}

// abelianField is the field of a name that a column has read.
func abelianField(name string) (field quadl.AbelianField, isReal bool) {
	if cyclotomic, found, _ := notation.ParseCyclotomic(name); found && cyclotomic.Real {
		return quadl.RealCyclotomicField(cyclotomic.N), true
	} else if found {
		return quadl.CyclotomicField(cyclotomic.N), cyclotomic.N <= 2
	}
	generators, _ := notation.ParseLabels(name)
	labels := make([]quadl.Label, len(generators))
	for i, chi := range generators {
		labels[i] = quadl.Label{Modulus: chi.Modulus, Index: chi.Index}
	}
	return quadl.FieldOfCharacters(labels...), !slices.ContainsFunc(labels, isOdd)
}

// nameField says which field an integer names, if it is not the field's own discriminant: 49 is also
// the discriminant of a cubic field.
func nameField(a batch.Arguments) string {
	if !a.IsInteger() || a.D == 0 {
		return ""
	}
	const advice = "for a field of higher degree, see `query zeta --help`"
	switch d := int64(arith.FieldDiscriminant(a.D)); d {
	case a.D:
		return ""
	case 1:
		return fmt.Sprintf("the field is Q(√%d) = Q, so this is Riemann's ζ; %s", a.D, advice)
	default:
		root := d
		if d%4 == 0 {
			root /= 4
		}
		return fmt.Sprintf("the field is Q(√%d), whose discriminant is %d and not %d; %s", root, d, a.D, advice)
	}
}

func hminusCommand() *cli.Command {
	return &cli.Command{
		Name:      "hminus",
		Usage:     "the relative class number of the cyclotomic field Q(ζ_n)",
		ArgsUsage: "n",
		Description: `h⁻ is the class number of Q(ζ_n) divided by that of its real part. n may be a range A..B.

Examples:
  query hminus 23              3
  query hminus 3..100          n and h⁻ for each n
  query hminus 157 --mod 157   0, as 157 is an irregular prime`,
		Flags:  valueFlags(),
		Action: valueAction(hminusFunction),
	}
}

func hminusFunction(s *session) (*function, error) {
	return &function{
		title:   "h⁻",
		columns: batch.Columns{Subject: batch.Integer("n"), WeightGiven: true},
		layout:  s.format.Layout(notation.Key{Name: "n", Quoted: true}),
		answer: func(q question) error {
			if q.D < 1 {
				return fault.Input("Q(ζ_n) needs n ≥ 1, not %d", q.D)
			}
			h, err := s.evaluator.HMinus(q.ctx, uint64(q.D), q.opts)
			if err != nil {
				return err
			}
			return q.print(new(big.Rat).SetInt(h), nil)
		},
	}, nil
}
