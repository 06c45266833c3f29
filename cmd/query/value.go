package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// runValue is `query D k`. It points a first try to the command that it needs.
func runValue(c *cli.Context) error {
	first := c.Args().First()
	characters, labelErr := notation.ParseCharacters(first)
	_, isCyclotomic, _ := notation.ParseCyclotomic(first)
	switch {
	case c.NArg() == 0:
		return fault.Input("expected the arguments D k, or a command; see `query --help`\n\n%s", examples)
	case len(first) > 1 && !strings.ContainsFunc(first, func(r rune) bool { return !unicode.IsLetter(r) }):
		return fault.Input("%s is not a number or a command; see `query --help`", notation.Quote(first))
	case labelErr == nil && !isNumber(first):
		return fault.Input("D: %s is not an integer: for the character with that label, write `query char %v %s`",
			notation.Quote(first), characters, cmp.Or(c.Args().Get(1), "k"))
	case isCyclotomic:
		return fault.Input("%s is a field of many characters: for its zeta function, write `query zeta %s %s`",
			notation.Quote(first), first, cmp.Or(c.Args().Get(1), "k"))
	case c.NArg() == 1 && c.Bool("bernoulli"):
		return fault.Input("expected the arguments D k, but got 1: the ordinary Bernoulli numbers have D = 1, as in `query --bernoulli 1 %s`", first)
	}
	return valueAction(lFunction)(c)
}

func isNumber(text string) bool {
	_, err := notation.ParseInt(text)
	return err == nil
}

// lFunction is L(χ_D, 1−k), or what the flags ask for in its place.
func lFunction(s *session) (*function, error) {
	anyD := s.options.Field || s.options.Imprimitive
	f := &function{
		title:   "L",
		columns: batch.Columns{Subject: batch.BigDiscriminant(), Weight: s.weightColumn()},
		layout:  s.format.Pairs(),
		inRange: s.hasPair,
		answer: func(q question) error {
			if q.BigD != nil {
				return q.print(s.evaluator.LBig(q.ctx, q.BigD, q.K, q.opts))
			}
			return q.print(s.evaluator.L(q.ctx, q.D, q.K, q.opts))
		},
	}
	if s.flags.Bool("positive") {
		f.columns.Subject = batch.Discriminant()
		f.answer = func(q question) error { return q.printPositive(s.evaluator.PositiveL(q.ctx, q.D, q.K, q.opts)) }
		return f, nil
	}
	f.shared = func(r request) func(call) error {
		if !r.subjects.IsRange && r.IsInteger() && !anyD {
			if err := lvalue.Validate(arith.Discriminant(r.D), 1); err != nil { // a table would pass over it
				return func(call) error { return err }
			}
		}
		if anyD || !r.IsInteger() {
			return nil
		}
		if r.D == 1 && r.K <= 1 && !r.subjects.IsRange && r.weights.Last >= 1 {
			fmt.Fprintln(os.Stderr, "query: k = 1 is passed over with the other odd k, though its value is not 0 but -1/2")
		}
		return printTable(s.evaluator.WriteTable, r.table(), f.layout)
	}
	return f, nil
}

// hasPair reports whether a range has a row for D and k: the sign of D fits k, and D is fundamental
// unless a flag says how to read another.
func (s *session) hasPair(a batch.Arguments, ofSubjects bool) bool {
	switch d := arith.Discriminant(a.D); {
	case (a.BigD != nil || d < 0) != (a.K%2 == 1):
		return false
	case !ofSubjects:
		return true
	case s.options.Field:
		return d != 0
	case s.options.Imprimitive:
		return d != 0 && d&3 != 3
	default:
		return d.IsFundamental()
	}
}

func cohenCommand() *cli.Command {
	return &cli.Command{
		Name:      "cohen",
		Usage:     "Cohen's number H(k, n), for any n ≥ 0",
		ArgsUsage: "k n",
		Description: `H(k, n) is the n-th coefficient of Cohen's Eisenstein series of weight k + 1/2.
Either argument may be a range A..B.

Examples:
  query cohen 2 20      -22/5
  query cohen 1 12      4/3, the Hurwitz class number H(12)
  query cohen 2 0       1/120, which is ζ(1−2k)
  query cohen 2 0..61   k, n and H(k, n) for each n, zeros included`,
		Flags:  valueFlags(),
		Action: valueAction(cohenFunction),
	}
}

func cohenFunction(s *session) (*function, error) {
	f := &function{
		title:   "H",
		columns: batch.Columns{Subject: batch.Integer("n"), Weight: s.weightColumn(), WeightFirst: true},
		layout:  s.format.Layout(notation.Key{Name: "k"}, notation.Key{Name: "n", Quoted: true}),
		answer:  func(q question) error { return q.print(s.evaluator.Cohen(q.ctx, q.K, q.D, q.opts)) },
	}
	f.shared = func(r request) func(call) error {
		if !r.subjects.IsRange || !r.fitsTable() {
			return nil
		}
		return func(c call) error {
			heaptune.Floor(heapFloor, tableGCPercent)
			return s.evaluator.WriteCohenTable(c.ctx, c.Writer, r.table(), c.opts, func(dst []byte, row quadl.Row) []byte {
				return f.layout.AppendRecord(dst, row.Value, int64(row.K), row.D)
			})
		}
	}
	return f, nil
}
