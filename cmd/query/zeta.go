package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/cli/batch"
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
			switchFlag("field", "take any D ≠ 0 in a range too, and do not remark on one that is not a discriminant"),
		}, valueFlags()),
		Action: valueAction(zetaFunction),
	}
}

func zetaFunction(s *session) (*function, error) {
	f := &function{
		title:   "ζ_K",
		columns: batch.Columns{Subject: batch.Discriminant(), Weight: s.weightColumn()},
		layout:  s.format.Pairs(),
		inRange: s.hasPair,
		answer:  func(q question) error { return q.print(s.evaluator.Zeta(q.ctx, q.D, q.K, q.opts)) },
	}
	if !s.options.Field {
		f.remark = nameField
	}
	return f, nil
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
