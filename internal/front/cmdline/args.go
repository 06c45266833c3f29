package cmdline

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// A givenFlag is a flag as it was typed, with the next argument if that is its value.
type givenFlag struct {
	name  string
	words []string
}

// reorder puts args in the one order that urfave/cli reads in full: command, flags, "--", arguments.
func reorder(app *cli.App, args []string) ([]string, error) {
	flags, arguments, err := separate(app, args)
	if err != nil {
		return nil, err
	}
	given := func(names ...string) bool {
		return slices.ContainsFunc(flags, func(f givenFlag) bool { return slices.Contains(names, f.name) })
	}
	help := given("help", "h")
	if len(arguments) > 0 && arguments[0] == "help" {
		help, arguments = true, arguments[1:]
	}
	var ordered []string
	known, title := app.Flags, app.Name
	if len(arguments) > 0 {
		if command := app.Command(arguments[0]); command != nil {
			ordered, arguments = []string{command.Name}, arguments[1:]
			known, title = command.Flags, title+" "+command.Name
		} else if err := mistypedCommand(app, arguments[0]); err != nil {
			return nil, err
		}
	}
	if help {
		return append(ordered, "--help"), nil
	}
	if given("version", "v") {
		return []string{"--version"}, nil
	}
	for _, f := range flags {
		if findFlag(known, f.name) == nil {
			return nil, unknownFlag(title, f.name, known, allFlags(app))
		}
		ordered = append(ordered, f.words...)
	}
	return append(append(ordered, "--"), arguments...), nil
}

// separate tells flags, with their values, from arguments.
func separate(app *cli.App, args []string) (flags []givenFlag, arguments []string, err error) {
	all := allFlags(app)
	for i := 0; i < len(args); i++ {
		if args[i] == "--" {
			return flags, append(arguments, args[i+1:]...), nil
		}
		if !isFlag(args[i]) {
			arguments = append(arguments, args[i])
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		first := i
		if !hasValue && takesValue(findFlag(all, name)) {
			if i++; i == len(args) || strings.HasPrefix(args[i], "--") {
				return nil, nil, fault.Input("--%s needs a value", name)
			}
		}
		flags = append(flags, givenFlag{name, args[first : i+1]})
	}
	return flags, arguments, nil
}

// isFlag tells "--db" and "-k" from "-23", "-(10^6+3)", "-x^2+5" and "-".
func isFlag(arg string) bool {
	if len(arg) < 2 || arg[0] != '-' || strings.HasPrefix(arg, "-x^") || strings.HasPrefix(arg, "-x*") {
		return false
	}
	lower := arg[1] | 0x20
	return arg[1] == '-' || 'a' <= lower && lower <= 'z'
}

func allFlags(app *cli.App) []cli.Flag {
	all := slices.Clone(app.Flags)
	for _, command := range app.Commands {
		all = append(all, command.Flags...)
	}
	return all
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, f := range flags {
		if hasName(f, name) {
			return f
		}
	}
	return nil
}

// hasName reads the fields of the usual flags. Their method Names runs a regular expression, and every
// query compares some hundred names as it starts.
func hasName(f cli.Flag, name string) bool {
	switch f := f.(type) {
	case *cli.StringFlag:
		return f.Name == name || slices.Contains(f.Aliases, name)
	case *cli.BoolFlag:
		return f.Name == name || slices.Contains(f.Aliases, name)
	}
	return slices.Contains(f.Names(), name)
}

// HasFlag reports whether one of the flags has this name.
func HasFlag(flags []cli.Flag, name string) bool { return findFlag(flags, name) != nil }

func takesValue(f cli.Flag) bool {
	documented, ok := f.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

// mistypedCommand refuses a word that is near the name of a command.
func mistypedCommand(app *cli.App, word string) error {
	names := []string{"help"}
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	if near := Nearest(word, names); near != "" && !strings.ContainsAny(word, "0123456789") {
		return fault.Input("unknown command %s (did you mean `%s %s`?); see `%[2]s --help`", notation.Quote(word), app.Name, near)
	}
	return nil
}

func unknownFlag(title, name string, known, all []cli.Flag) error {
	if findFlag(all, name) != nil {
		return fault.Input("--%s does not apply to this command; see `%s --help`", name, title)
	}
	names := []string{"help", "version"}
	for _, f := range known {
		names = append(names, f.Names()[0])
	}
	if near := Nearest(name, names); near != "" {
		return fault.Input("unknown flag --%s (did you mean --%s?); see `%s --help`", name, near, title)
	}
	return fault.Input("unknown flag --%s; see `%s --help`", name, title)
}

// Int reads a string flag as an integer from low to high, or gives fallback if it is not set.
// The integer flags of urfave/cli take 010 for 8 and refuse 1e14.
func Int(c *cli.Context, name string, fallback, low, high int64) (int64, error) {
	if !c.IsSet(name) {
		return fallback, nil
	}
	return notation.ParseBounded("--"+name, c.String(name), low, high)
}
