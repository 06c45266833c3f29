package main

import (
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
)

// A function is what a command prints for a subject, such as D, and a weight. That is all a command
// has to say: one value (here), a range (ranges.go) and a list (batch.go) follow from it.
type function struct {
	title   string // for the meter
	columns batch.Columns
	layout  *notation.Layout
	answer  func(question) error

	// inRange reports whether a range has a row for these arguments; nil stands for all.
	// ofSubjects says that the subject comes from a range. If not, the user named it, and a bad one
	// must get a row, so that it is refused and not passed over.
	inRange func(a batch.Arguments, ofSubjects bool) bool
	// shared, if not nil, gives a faster way to print a range than a value at a time, or nil.
	shared func(request) func(call) error
	// remark, if not nil, gives what the user should know of a subject that was named, or "".
	remark func(batch.Arguments) string

	alone        bool // the command prints one value
	weightRanges bool // the weight was given as a range
}

// A question is a call for one value.
type question struct {
	call
	batch.Arguments
	*function
}

// keys is the arguments as a record shows them.
func (f *function) keys(a batch.Arguments) []string {
	switch subject := a.Subject(); {
	case f.columns.Weight.Name == "":
		return []string{subject}
	case f.columns.WeightFirst:
		return []string{strconv.Itoa(a.K), subject}
	default:
		return []string{subject, strconv.Itoa(a.K)}
	}
}

// describe is "D = 5, k = 2".
func (f *function) describe(a batch.Arguments) string {
	columns, keys := f.columns, f.keys(a)
	columns.WeightGiven = len(keys) == 1
	for i, name := range columns.Names() {
		keys[i] = name + " = " + keys[i]
	}
	return strings.Join(keys, ", ")
}

func (f *function) remarkOn(a batch.Arguments) string {
	if f.remark == nil {
		return ""
	}
	return f.remark(a)
}

// print writes the record of a value, unless the library gave an error in its place.
func (q question) print(value *big.Rat, err error) error {
	if err != nil {
		return err
	}
	return q.layout.WriteRecord(q.job(), q, value, q.keys(q.Arguments)...)
}

// printPositive is print for a value at a positive integer.
func (q question) printPositive(value quadl.Positive, err error) error {
	if err != nil || value.Rounded != nil {
		return q.print(value.Rounded, err)
	}
	return q.printText(value.String())
}

// printText is print for a value that is not a rational number.
func (q question) printText(value string) error {
	_, err := q.Write(q.layout.AppendText(nil, value, q.keys(q.Arguments)...))
	return err
}

// A request is the arguments of a command. The spans give D and K; one that is no range has them too.
type request struct {
	batch.Arguments
	subjects, weights notation.Span
}

// valueAction is the action of a command whose arguments are the columns of its function.
func valueAction(newFunction func(*session) (*function, error)) cli.ActionFunc {
	return func(c *cli.Context) error {
		return withSession(c, func(s *session) error {
			f, err := newFunction(s)
			if err != nil {
				return err
			}
			if err := needArguments(c, f.columns.Names()...); err != nil {
				return err
			}
			if f.columns.WeightFirst {
				return s.printValues(f, c.Args().Get(1), c.Args().Get(0))
			}
			return s.printValues(f, c.Args().Get(0), c.Args().Get(1))
		})
	}
}

// printValues prints one value, or a row for each if an argument is a range.
func (s *session) printValues(f *function, subject, weight string) error {
	r, err := readRequest(f.columns, subject, weight)
	if err != nil {
		return err
	}
	if remark := f.remarkOn(r.Arguments); remark != "" && !r.subjects.IsRange {
		fmt.Fprintln(os.Stderr, "query:", remark)
	}
	switch f.weightRanges = r.weights.IsRange; {
	case r.subjects.IsRange || r.weights.IsRange:
		return s.printRange(f, r)
	case r.Characters.IsOne():
		f.layout, f.alone = f.layout.Alone(), true
	}
	return s.stream(fmt.Sprintf("%s for %s", f.title, f.describe(r.Arguments)), f.layout, func(c call) error {
		return f.answer(question{c, r.Arguments, f})
	})
}

func readRequest(columns batch.Columns, subject, weight string) (r request, err error) {
	r.subjects, err = notation.ParseSpan(columns.Subject.Name, subject, func(end string) (int64, error) {
		err := columns.Subject.Parse(end, &r.Arguments)
		if err == nil && end != subject && !r.IsInteger() {
			err = fault.Input("%s cannot end a range: its ends are integers or quadratic fields, of size 10^18 at most", notation.Quote(end))
		}
		return r.D, err
	})
	if err == nil && columns.Weight.Name != "" {
		r.weights, err = readWeights(columns.Weight, weight)
	}
	r.D, r.K = r.subjects.First, int(r.weights.First)
	return r, err
}

func readWeights(column batch.Column, text string) (notation.Span, error) {
	return notation.ParseSpan(column.Name, text, func(end string) (int, error) {
		var a batch.Arguments
		err := column.Parse(end, &a)
		return a.K, err
	})
}

func allowedWeights(c *cli.Context) notation.Weights {
	return notation.Weights{Zero: c.Bool("bernoulli"), Huge: c.IsSet("mod")}
}

func (s *session) weightColumn() batch.Column { return batch.Weight(allowedWeights(s.flags)) }
