package command

import (
	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
)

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
  query table --k 6 --from 1 --to 10^9 --shard $SLURM_ARRAY_TASK_ID/16
  query table --of cohen --k 2 --from 0 --to 1000`,
		Flags: withCommonFlags(append([]cli.Flag{
			textFlag("from", "start at D = `A` (default: 1, for a positive B)"),
			textFlag("to", "end at D = `B` (default: -1, for a negative A)"),
		}, ofFlags()...), listable()),
		Action: func(c *cli.Context) error {
			f, err := chooseFunction(c)
			if err != nil {
				return err
			}
			return withSession(c, f, func(s *session) error {
				a, err := readTable(c, f, s.settings)
				if err != nil {
					return err
				}
				return s.answer(a)
			})
		},
	}
}

func readTable(c *cli.Context, f *catalog.Function, s catalog.Settings) (catalog.Arguments, error) {
	const example = "as in `query table --k 4 --from 1 --to 1000`"
	if c.NArg() > 0 || !c.IsSet("from") && !c.IsSet("to") {
		return nil, fault.Input("table needs --from and --to and no arguments, %s", example)
	}
	a, err := readFlagArguments(c, f, s)
	if err != nil {
		return nil, err
	}
	if a[f.Subject()], err = readEnds(c, f.Parameters[f.Subject()], s); err != nil {
		return nil, err
	}
	for i, p := range f.Parameters {
		if !a[i].Given && p.Default == nil {
			return nil, fault.Input("a table of %s needs --%s, %s", f.Name, p.Name, example)
		}
	}
	return a, nil
}

// readEnds reads --from and --to as the range of a parameter.
func readEnds(c *cli.Context, p catalog.Parameter, s catalog.Settings) (r notation.Argument, err error) {
	end := func(name string, nearZero int64) (int64, error) {
		if !c.IsSet(name) {
			return nearZero, nil
		}
		a, err := p.Parse(s, "--"+name, c.String(name))
		if err == nil && !a.IsInteger() {
			err = fault.Input("--%s: a table runs over integers of size 10^18 at most, and %s is none", name, notation.Quote(c.String(name)))
		}
		return a.N, err
	}
	from, err := end("from", 1)
	if err != nil {
		return r, err
	}
	to, err := end("to", -1)
	switch {
	case err != nil:
		return r, err
	case !c.IsSet("to") && from >= 0:
		return r, fault.Input("a table from %d needs --to: only the end nearest 0 may be left out", from)
	case !c.IsSet("from") && to <= 0:
		return r, fault.Input("a table that rises to %d needs --from: only the end nearest 0 may be left out", to)
	}
	return notation.RangeArgument(from, to), nil
}
