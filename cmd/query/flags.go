package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
)

const maxThreads = 4096

// Numbers are string flags too, so that package notation reads them.
func textFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// valueFlags are those of every command that prints L-values.
func valueFlags() []cli.Flag {
	return slices.Concat(outputFlags(), methodFlags(), runFlags(), databaseFlags())
}

func readingFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("field", "take the character of Q(√D), for any D ≠ 0"),
		switchFlag("imprimitive", "take the symbol (D/·) as it stands, with its Euler factors"),
	}
}

func bernoulliFlags() []cli.Flag {
	return []cli.Flag{switchFlag("bernoulli", "print B_{k,χ} = −k·L(χ, 1−k) in place of L; B_1 = −1/2 for D = 1")}
}

func positiveFlag() cli.Flag {
	return switchFlag("positive", "print the value at s = k in place of 1−k: a rational times π^k and a square root")
}

func outputFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("format", "write `FORMAT`: text (the default; also tsv), json, csv or gp"),
		textFlag("digits", "print a decimal, correctly rounded to `N` significant digits"),
		textFlag("mod", "print the residue modulo `M`"),
	}
}

func methodFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("method", "force `METHOD`: "+strings.Join(methodNames(), ", ")),
		textFlag("level", "force the bracket sums of level `N`, or T"),
		switchFlag("double-check", "compute again by an independent method, and fail if the two differ"),
	}
}

func runFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("explain", "say on standard error what was chosen and why"),
		switchFlag("force", "run a job that is estimated at over an hour"),
		textFlag("threads", "use at most `N` threads (default: all cores)"),
		textFlag("kernel", "force `KERNEL`: "+strings.Join(job.KernelNames(), ", ")),
	}
}

func databaseFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "db", TakesFile: true, Usage: "read coefficients from `FILE` (default: $QUADL_DB, else a search; see query info)"},
		switchFlag("no-db", "use no database"),
	}
}

func methodNames() []string {
	var names []string
	for _, method := range eval.Methods() {
		names = append(names, string(method))
	}
	return names
}

// readOptions reads whichever of the flags above the command has.
func readOptions(c *cli.Context) (quadl.Options, error) {
	opts := quadl.Options{
		Field:       c.Bool("field"),
		Imprimitive: c.Bool("imprimitive"),
		Primitive:   c.Bool("primitive"),
		Bernoulli:   c.Bool("bernoulli"),
		Method:      c.String("method"),
		Level:       c.String("level"),
		Kernel:      c.String("kernel"),
		DoubleCheck: c.Bool("double-check"),
		Force:       c.Bool("force"),
	}
	for _, flag := range []string{"mod", "bernoulli"} {
		if c.Bool("positive") && c.IsSet(flag) {
			return opts, fault.Input("--positive gives a multiple of π^k, to which --%s does not apply: choose one", flag)
		}
	}
	threads, err := cmdline.Int(c, "threads", 0, 0, maxThreads)
	if err != nil {
		return opts, err
	}
	opts.Threads = int(threads)
	if c.IsSet("mod") {
		if opts.Mod, err = notation.ParseInt(c.String("mod")); err != nil {
			return opts, fmt.Errorf("--mod: %w", err)
		}
	}
	return opts, opts.Validate()
}

func readFormat(c *cli.Context, opts quadl.Options) (notation.Format, error) {
	digits, err := cmdline.Int(c, "digits", 0, 1, notation.MaxDigits)
	format := notation.Format{Digits: int(digits), Modulus: opts.Mod}
	switch {
	case err != nil:
	case digits > 0 && opts.Mod != nil:
		err = fault.Input("--digits rounds and --mod reduces: choose one")
	case c.IsSet("format"):
		format.Style, err = notation.ParseStyle(c.String("format"))
	}
	return format, err
}

func openEvaluator(c *cli.Context) (*quadl.Evaluator, error) {
	switch {
	case c.IsSet("db") && c.Bool("no-db"):
		return nil, fault.Input("--db and --no-db contradict each other: choose one")
	case c.Bool("no-db"):
		return quadl.New(), nil
	case c.IsSet("db") && c.String("db") == "":
		return nil, fault.Input("--db needs the name of a file")
	case c.IsSet("db"):
		return quadl.Open(c.String("db"))
	}
	evaluator, err := quadl.OpenDefault()
	return evaluator, adviseOnDatabase(c, err)
}

// needArguments checks that the command has one argument for each name.
func needArguments(c *cli.Context, names ...string) error {
	if c.NArg() == len(names) {
		return nil
	}
	wanted := "the arguments " + strings.Join(names, " ")
	if len(names) == 0 {
		wanted = "no arguments"
	}
	return fault.Input("expected %s, but got %d; see `%s --help`", wanted, c.NArg(), c.Command.HelpName)
}
