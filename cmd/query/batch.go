package main

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/progress"
)

// functions lists what a batch may ask for, by the name of the command that prints one value.
var functions = []namedFunction{
	{"L", lFunction}, {"zeta", zetaFunction}, {"cohen", cohenFunction}, {"char", charFunction},
	{"lambda", lambdaFunction}, {"hminus", hminusFunction},
}

type namedFunction struct {
	name        string
	newFunction func(*session) (*function, error)
}

func functionNames() []string {
	var names []string
	for _, f := range functions {
		names = append(names, f.name)
	}
	return names
}

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "a value for each row of a file or of standard input",
		ArgsUsage: "[FILE]",
		Description: `Reads pairs D, k, or with --k a list of D: plain text, CSV, a spreadsheet's export, a list as
GP, Python or Magma writes it, or the LMFDB's download of fields, with or without a header and
comments. Answers come in the order of the input, each as soon as it is known, so another program
can keep the pipe open. A bad row is reported with its line, the others are still answered, and
the exit status is 2.

Examples:
  printf '5 2\n-23 3\n' | query batch
  query batch pairs.csv --format csv > values.csv
  echo 'discs := [ -23, -84 ];' | query batch --k 3
  query batch --of zeta --k 2 lmfdb_fields.sage
  query batch --of lambda --p 3 discriminants.txt`,
		Flags: slices.Concat([]cli.Flag{
			textFlag("k", "the weight `K`, or a range such as 2..10, for a list that has none"),
			textFlag("of", "answer as the command `NAME` does: "+strings.Join(functionNames(), ", ")),
			textFlag("p", "with --of lambda, the prime `P` for a list that has none"),
			textFlag("twist", "with --of lambda, the branch `I` of χ_D·ω^I"),
			primitiveFlag(), positiveFlag(),
		}, readingFlags(), bernoulliFlags(), valueFlags()),
		Action: func(c *cli.Context) error {
			if c.NArg() > 1 {
				return fault.Input("expected one FILE at most, but got %d; see `query batch --help`", c.NArg())
			}
			return withSession(c, runBatch)
		},
	}
}

// batchFunction is the function that --of names. The other flags must be those of its command.
func batchFunction(s *session) (*function, error) {
	c := s.flags
	name := cmp.Or(c.String("of"), "L")
	i := slices.IndexFunc(functions, func(f namedFunction) bool { return strings.EqualFold(f.name, name) })
	if i < 0 {
		return nil, fault.Input("--of %s names no function: choose one of %s", notation.Quote(name), strings.Join(functionNames(), ", "))
	}
	known := c.App.Flags
	if command := c.App.Command(functions[i].name); command != nil {
		known = command.Flags
	}
	for _, flag := range c.LocalFlagNames() {
		if !slices.Contains([]string{"of", "k", "p"}, flag) && !cmdline.HasFlag(known, flag) {
			return nil, fault.Input("--%s does not apply to a batch of %s", flag, functions[i].name)
		}
	}
	return functions[i].newFunction(s)
}

// givenWeights reads --k, or --p where the function has a prime in place of the weight.
func givenWeights(c *cli.Context, f *function) (weights notation.Span, err error) {
	name, flag := f.columns.Weight.Name, "k"
	if c.IsSet("p") {
		flag = "p"
	}
	switch {
	case !c.IsSet(flag):
		return weights, nil
	case name == "" || flag == "p" && name != "p":
		return weights, fault.Input("--%s does not apply to a batch of %s", flag, cmp.Or(c.String("of"), "L"))
	case flag == "p" && c.IsSet("k"):
		return weights, fault.Input("--k and --p both give the prime: choose one")
	}
	f.columns.WeightGiven = true
	return readWeights(f.columns.Weight, c.String(flag))
}

func runBatch(s *session) error {
	f, err := batchFunction(s)
	if err != nil {
		return err
	}
	weights, err := givenWeights(s.flags, f)
	if err != nil {
		return err
	}
	input := os.Stdin
	if path := s.flags.Args().First(); path != "" && path != "-" {
		if input, err = os.Open(path); err != nil {
			return fault.Input("cannot read the batch: %w", err)
		}
		defer input.Close()
	}
	var size int64 // 0 for a stream
	if info, err := input.Stat(); err == nil && info.IsDir() {
		return fault.Input("cannot read the batch: %s is a folder", input.Name())
	} else if err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	noun := "line"
	if f.weightRanges = weights.IsRange; weights.IsRange {
		noun = "row"
	}
	return s.metered("batch", func(c call, meter *progress.Meter) error {
		return f.answerAll(c, meter, f.listTasks(input, size, weights), noun, size > 0)
	})
}

// listTasks reads a list, and gives a task for each of its rows at each of the weights, if they are given.
func (f *function) listTasks(input *os.File, size int64, weights notation.Span) iter.Seq[task] {
	return func(yield func(task) bool) {
		reader := batch.NewReader(f.columns, input)
		done := func() float64 { return float64(reader.Offset()) / float64(max(size, 1)) }
		for t := (task{}); t.fatal == nil; {
			t.from = t.to
			t.Entry, t.fatal = reader.Next()
			if t.to = done(); errors.Is(t.fatal, io.EOF) {
				if t.to > 0 || input == os.Stdin { // a program may open a pipe and then have no question
					return
				}
				t.fatal = f.columns.NoRows()
			}
			isRow := t.fatal == nil && t.Err == nil && t.Note == ""
			if remark := f.remarkOn(t.Arguments); isRow && remark != "" && !yield(task{Entry: batch.Entry{Line: t.Line, Note: remark}, to: t.from}) {
				return
			}
			if !isRow || !f.columns.WeightGiven {
				if !yield(t) {
					return
				}
				continue
			}
			for t.K = int(weights.First); t.K <= int(weights.Last); t.K++ {
				if (!weights.IsRange || f.hasRow(t.Arguments, false)) && !yield(t) {
					return
				}
			}
		}
	}
}
