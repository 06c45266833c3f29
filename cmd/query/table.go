package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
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
  query table --k 4 --to 10^6 > values.tsv
  query table --k 1 --from -10^5 --to -5          class numbers
  query table --k 2..40 --from -100 --to 100 --format csv
  query table --k 50 --from 1 --to 10^7 --mod 691
  query table --k 6 --from 1 --to 10^9 --shard $SLURM_ARRAY_TASK_ID/16`,
		Flags: slices.Concat([]cli.Flag{
			textFlag("k", "the weight `K`, or a range such as 2..40"),
			textFlag("from", "start at D = `A` (default: 1, for a positive B)"),
			textFlag("to", "end at D = `B` (default: -1, for a negative A)"),
			textFlag("shard", "print only part `I/N`, with I from 0; the parts joined in order are the whole"),
			textFlag("memory", "keep within `SIZE`, such as 4G or 500M (default: 2/5 of what is allowed)"),
		}, bernoulliFlags(), valueFlags()),
		Action: func(c *cli.Context) error {
			table, err := readTable(c)
			if err != nil {
				return adviseOnField(err)
			}
			return withSession(c, func(s *session) error {
				layout := s.format.Pairs()
				if table.Shard > 0 {
					layout = layout.WithoutHeader()
				}
				return s.stream("table", layout, printTable(s.evaluator.WriteTable, table, layout))
			})
		},
	}
}

func readTable(c *cli.Context) (r quadl.Range, err error) {
	if c.NArg() > 0 || !c.IsSet("k") || !c.IsSet("from") && !c.IsSet("to") {
		return r, fault.Input("table needs --k, --from and --to and no arguments, as in `query table --k 4 --from 1 --to 1000`")
	}
	weights, err := notation.ParseSpan("--k", c.String("k"), allowedWeights(c).Parse)
	if err != nil {
		return r, err
	}
	r.KFrom, r.KTo = int(weights.First), int(weights.Last)
	end := func(name string, nearZero int64) (int64, error) {
		if !c.IsSet(name) {
			return nearZero, nil
		}
		return notation.ParseDiscriminant("--"+name, c.String(name))
	}
	if r.From, err = end("from", 1); err != nil {
		return r, err
	}
	if r.To, err = end("to", -1); err != nil {
		return r, err
	}
	switch {
	case !c.IsSet("to") && r.From >= 0:
		return r, fault.Input("a table from %d needs --to: only the end nearest 0 may be left out", r.From)
	case !c.IsSet("from") && r.To <= 0:
		return r, fault.Input("a table that rises to %d needs --from: only the end nearest 0 may be left out", r.To)
	}
	if c.IsSet("shard") {
		r.Shard, r.Shards, err = notation.ParseShard(c.String("shard"))
	}
	if c.IsSet("memory") && err == nil {
		r.Memory, err = notation.ParseSize("--memory", c.String("memory"))
	}
	return r, err
}

// A tableWriter is a method of the evaluator such as WriteTable.
type tableWriter func(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error

// table is the range of a request, for the library.
func (r request) table() quadl.Range {
	return quadl.Range{From: r.subjects.First, To: r.subjects.Last, KFrom: int(r.weights.First), KTo: int(r.weights.Last)}
}

// fitsTable reports whether all weights of a request are within the limits of a table of zeta values or of Cohen's numbers.
func (r request) fitsTable() bool {
	return r.weights.First >= 1 && r.weights.Last <= int64(arith.MaxWeight)
}

// printTable prints the rows D, k and value.
func printTable(write tableWriter, table quadl.Range, layout *notation.Layout) func(call) error {
	return func(c call) error {
		heaptune.Floor(heapFloor, tableGCPercent)
		err := write(c.ctx, c.Writer, table, c.opts, func(dst []byte, row quadl.Row) []byte {
			return layout.AppendRecord(dst, row.Value, row.D, int64(row.K))
		})
		if odd := table.KFrom%2 == 1; err == nil && table.KFrom == table.KTo && table.Shard == 0 && (odd && table.From > 0 || !odd && table.To < 0) {
			c.note(fmt.Sprintf("query: no D of this range fits k = %d: even k takes positive D, and odd k negative D", table.KFrom))
		}
		return err
	}
}
