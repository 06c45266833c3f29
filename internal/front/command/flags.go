package command

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
)

// Numbers are string flags too, so that package notation reads them.
func textFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// addFlag adds a flag, unless one of its name is there.
func addFlag(flags []cli.Flag, name, usage string, newFlag func(name, usage string) cli.Flag) []cli.Flag {
	if cmdline.HasFlag(flags, name) {
		return flags
	}
	return append(flags, newFlag(name, usage))
}

// withCommonFlags adds to a command's own flags the switches and options of the functions that it may
// print, and those of every command that prints values.
func withCommonFlags(flags []cli.Flag, functions []*catalog.Function, except ...*catalog.Option) []cli.Flag {
	for _, f := range functions {
		if len(f.Switches) > 0 { // the earlier ones are described by other variants
			flags = addFlag(flags, f.Switches[len(f.Switches)-1], f.Usage, switchFlag)
		}
	}
	for _, option := range catalog.Options {
		taken := slices.ContainsFunc(functions, func(f *catalog.Function) bool { return f.Takes(option) })
		switch {
		case !taken || slices.Contains(except, option):
		case option.IsSwitch():
			flags = append(flags, switchFlag(option.Name, option.Usage))
		default:
			flags = append(flags, textFlag(option.Name, option.Usage))
		}
	}
	return slices.Concat(flags, []cli.Flag{
		textFlag("format", "write `FORMAT`: text (the default; also tsv), json, csv or gp"),
		switchFlag("explain", "say on standard error what was chosen and why"),
	}, databaseFlags())
}

func databaseFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "db", TakesFile: true, Usage: "read coefficients from `FILE` (default: $QUADL_DB, else a search; see query info)"},
		switchFlag("no-db", "use no database"),
	}
}

// readSettings reads the options, all of which must apply to f.
func readSettings(c *cli.Context, f *catalog.Function) (s catalog.Settings, err error) {
	for _, option := range catalog.Options {
		if !c.IsSet(option.Name) || option.IsSwitch() && !c.Bool(option.Name) {
			continue
		}
		if !f.Takes(option) {
			return s, notApplicable(option.Name, f)
		}
		if err := option.Set(&s, "--"+option.Name, c.String(option.Name)); err != nil {
			return s, err
		}
	}
	s.AllowRounding(f)
	return s, s.Validate()
}

func notApplicable(flag string, f *catalog.Function) error {
	if len(f.Switches) > 0 {
		return fault.Input("--%s does not apply with --%s: choose one", flag, strings.Join(f.Switches, " --"))
	}
	return fault.Input("--%s does not apply to %s: drop it", flag, f.Name)
}

func readFormat(c *cli.Context, s catalog.Settings) (format notation.Format, err error) {
	if s.Digits > 0 && s.Mod != nil {
		return format, fault.Input("--digits rounds and --mod reduces: choose one")
	}
	format = notation.Format{Digits: s.Digits, Modulus: s.Mod}
	if c.IsSet("format") {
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
