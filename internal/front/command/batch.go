package command

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/progress"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "a value for each row of a file or of standard input",
		ArgsUsage: "[FILE]",
		Description: `Reads pairs D, k, or with --k a list of D: plain text, CSV, a spreadsheet's export, a list as
GP, Python or Magma writes it, or a download from the LMFDB, with or without a header and
comments. Answers come in the order of the input, each as soon as it is known, so another program
can keep the pipe open. A bad row is reported with its line, the others are still answered, and
the exit status is 2. With --of, a row holds the arguments of that command that no flag gives.

Examples:
  printf '5 2\n-23 3\n' | query batch
  query batch pairs.csv --format csv > values.csv
  echo 'discs := [ -23, -84 ];' | query batch --k 3
  query batch --of zeta --k 2 lmfdb_fields.sage
  query batch --of lambda --p 3 discriminants.txt`,
		Flags: withCommonFlags(ofFlags(), listable(), catalog.TableOptions...),
		Action: func(c *cli.Context) error {
			if c.NArg() > 1 {
				return fault.Input("expected one FILE at most, but got %d; see `query batch --help`", c.NArg())
			}
			f, err := chooseFunction(c)
			if err != nil {
				return err
			}
			return withSession(c, f, runBatch)
		},
	}
}

// A list is the input of a batch.
type list struct {
	*session
	fromFlags catalog.Arguments // they serve every row
	input     *os.File
	size      int64 // 0 for a stream
}

func runBatch(s *session) (err error) {
	l := list{session: s, input: os.Stdin}
	if l.fromFlags, err = readFlagArguments(s.flags, s.function, s.settings); err != nil {
		return err
	}
	if path := s.flags.Args().First(); path != "" && path != "-" {
		if l.input, err = os.Open(path); err != nil {
			return fault.Input("cannot read the batch: %w", err)
		}
		defer l.input.Close()
	}
	if info, err := l.input.Stat(); err == nil && info.IsDir() {
		return fault.Input("cannot read the batch: %s is a folder", l.input.Name())
	} else if err == nil && info.Mode().IsRegular() {
		l.size = info.Size()
	}
	noun := "line"
	if l.fromFlags.HasRange() {
		noun = "row"
	}
	return s.print("batch", newPrinter(s.function, s.format, l.fromFlags, true), noun, func(c catalog.Call, meter *progress.Meter) error {
		if l.size == 0 { // a stream has no known end, and may be idle
			c.Follow = func(name string) {
				if name == "" {
					meter.Close()
				} else {
					meter.Restart(name)
				}
			}
			meter.Close()
		}
		return c.Each(l.tasks())
	})
}

// columns tells the reader of lists what a row holds.
func (l list) columns() []batch.Column {
	columns := make([]batch.Column, len(l.fromFlags))
	for i, p := range l.function.Parameters {
		columns[i] = batch.Column{
			Name: p.Name, Aliases: p.Aliases, Holds: p.Holds, From: batch.InRow,
			Parse: func(text string) (notation.Argument, error) { return p.Parse(l.settings, p.Name, text) },
		}
		if p.Default != nil {
			columns[i].From = batch.InHeader
		} else if l.fromFlags[i].Given {
			columns[i].From = batch.InFlag
		}
	}
	return columns
}

// tasks reads the list, and gives the tasks of each of its lines.
func (l list) tasks() iter.Seq[catalog.Task] {
	return func(yield func(catalog.Task) bool) {
		reader, done := batch.NewReader(l.columns(), l.input), 0.0
		for {
			entry, err := reader.Next()
			if errors.Is(err, io.EOF) {
				if reader.Offset() > 0 || l.input == os.Stdin { // a program may open a pipe and then have no question
					return
				}
				err = batch.NoRows(l.columns())
			}
			if err != nil {
				yield(catalog.Task{End: err})
				return
			}
			line := entry.Line
			t := catalog.Task{Name: func() string { return fmt.Sprintf("line %d", line) }, From: done}
			done = float64(reader.Offset()) / float64(max(l.size, 1))
			t.To = done
			for t.Answer = range l.answers(entry) {
				if !yield(t) {
					return
				}
			}
		}
	}
}

// answers yields what there is to do for one line: a message, or a row for each integer of the ranges
// that the flags give.
func (l list) answers(entry batch.Entry) iter.Seq[func(catalog.Call) error] {
	return func(yield func(func(catalog.Call) error) bool) {
		f, a, note, refusal := l.function, catalog.Arguments(entry.Arguments), entry.Note, entry.Err
		if refusal != nil {
			yield(func(catalog.Call) error { return refusal })
			return
		}
		if note != "" {
			yield(noting(note))
			return
		}
		for i, argument := range l.fromFlags {
			if !a[i].Given {
				a[i] = argument
			}
		}
		if remark := l.remark(a); remark != "" && !yield(noting(remark)) {
			return
		}
		for row := range f.Expand(l.settings, a) {
			if !yield(func(c catalog.Call) error { return f.Answer(c, row) }) {
				return
			}
		}
	}
}

func noting(note string) func(catalog.Call) error {
	return func(c catalog.Call) error {
		c.Note(note)
		return nil
	}
}
