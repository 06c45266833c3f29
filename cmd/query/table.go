package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/cli/heaptune"
	"github.com/quadl/quadl/internal/cli/progress"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/notation"
)

// A table's memory is a few large arrays without pointers. Collecting is cheap, and letting the heap
// double, as Go would, is not.
const tableGCPercent = 25

func tableCommand() *cli.Command {
	return &cli.Command{
		Name:      "table",
		Usage:     "D, k and the value for a range of discriminants, at one k or many",
		UsageText: "query table --k K --from A --to B [flags]",
		Description: `Prints a line for each fundamental D from A to B, rising, whose sign fits k: positive for even k
and negative for odd k. A range of k gives one such table after another. The work is shared
among the values, so this is far faster than a query or a batch line for each.

Examples:
  query table --k 4 --from 1 --to 10^6 > values.tsv
  query table --k 1 --from -10^5 --to -5          class numbers
  query table --k 2..40 --from -100 --to 100 --format csv
  query table --k 50 --from 1 --to 10^7 --mod 691
  query table --k 6 --from 1 --to 10^9 --shard $SLURM_ARRAY_TASK_ID/16`,
		Flags: slices.Concat([]cli.Flag{
			textFlag("k", "the weight `K`, or a range such as 2..40"),
			textFlag("from", "start at D = `A`"),
			textFlag("to", "end at D = `B`"),
			textFlag("shard", "print only part `I/N`, with I from 0; the parts joined in order are the whole"),
		}, bernoulliFlags(), valueFlags()),
		Action: func(c *cli.Context) error {
			table, err := readRange(c)
			if err != nil {
				return err
			}
			return withSession(c, func(s *session) error { return runTable(c, s, table) })
		},
	}
}

func readRange(c *cli.Context) (r quadl.Range, err error) {
	if c.NArg() > 0 || !c.IsSet("k") || !c.IsSet("from") || !c.IsSet("to") {
		return r, fault.Input("table needs --k, --from and --to and no arguments, as in `query table --k 4 --from 1 --to 1000`")
	}
	first, last, isRange := strings.Cut(c.String("k"), "..")
	switch {
	case !isRange:
		last = first
	case first == "" || last == "" || strings.HasPrefix(last, ".") || strings.Contains(last, ".."):
		return r, fault.Input("--k %s is no range: write its two ends, as in --k 2..40", c.String("k"))
	}
	if r.KFrom, err = notation.ParseWeight(first); err != nil {
		return r, err
	}
	if r.KTo, err = notation.ParseWeight(last); err != nil {
		return r, err
	}
	if r.KFrom > r.KTo {
		return r, fault.Input("a range of k rises: give --k %d..%d", r.KTo, r.KFrom)
	}
	if r.From, err = notation.ParseDiscriminant("--from", c.String("from")); err != nil {
		return r, err
	}
	if r.To, err = notation.ParseDiscriminant("--to", c.String("to")); err != nil {
		return r, err
	}
	if c.IsSet("shard") {
		r.Shard, r.Shards, err = notation.ParseShard(c.String("shard"))
	}
	return r, err
}

func runTable(c *cli.Context, s *session, table quadl.Range) error {
	opts, meter := s.metered("table")
	defer meter.Close()
	layout := s.format.Pairs()
	out := &tableOutput{meter: meter, terminal: progress.IsTerminal(os.Stdout)}
	if table.Shard == 0 {
		out.header = layout.AppendHeader(nil)
	}
	heaptune.Floor(heapFloor, tableGCPercent)
	ctx, cancel := context.WithCancelCause(c.Context)
	defer cancel(nil)
	go watchPipe(os.Stdout, func() { cancel(syscall.EPIPE) }) // the next write may be minutes away
	err := s.evaluator.WriteTable(ctx, out, table, opts, func(dst []byte, row quadl.Row) []byte {
		return layout.AppendRecord(dst, row.Value, row.D, int64(row.K))
	})
	if errors.Is(err, context.Canceled) {
		return context.Cause(ctx)
	} else if err != nil {
		return err
	}
	if table.KFrom == table.KTo && table.Shard == 0 {
		if odd := table.KFrom%2 == 1; odd && table.From > 0 || !odd && table.To < 0 {
			meter.Println(fmt.Sprintf("query: no D of this range fits k = %d: even k takes positive D, and odd k negative D", table.KFrom))
		}
	}
	_, err = out.Write(nil)
	return err
}

// tableOutput holds back the header until there are rows, so that a refused table prints nothing.
type tableOutput struct {
	header   []byte
	meter    *progress.Meter
	terminal bool // and so shared with the meter
}

func (o *tableOutput) Write(rows []byte) (n int, err error) {
	text := rows
	if len(o.header) > 0 {
		text, o.header = append(o.header, rows...), nil
	}
	if o.terminal {
		o.meter.Above(func() { err = writeOutput(text) })
	} else {
		err = writeOutput(text)
	}
	if err != nil {
		return 0, err
	}
	return len(rows), nil
}
