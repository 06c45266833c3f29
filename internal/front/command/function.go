package command

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
)

// functionCommand is the command of a function and its variants.
func functionCommand(base *catalog.Function) *cli.Command {
	family := familyOf(base)
	var flags []cli.Flag
	for _, f := range family {
		for _, p := range f.Parameters {
			if p.Flag != "" {
				flags = addFlag(flags, p.Name, p.Flag, textFlag)
			}
			if p.ListFlag != "" {
				flags = addFlag(flags, p.ListFlag, "take the field whose characters these Conrey `LABELS` generate, such as 7.2,5.4", textFlag)
			}
		}
	}
	return &cli.Command{
		Name: base.Name, Usage: base.Usage, Description: base.Help,
		ArgsUsage: strings.Join(positional(base, func(string) bool { return false }), " "),
		Flags:     withCommonFlags(flags, family),
		Action: func(c *cli.Context) error {
			f, err := chooseVariant(c, family, family)
			if err != nil {
				return err
			}
			return withSession(c, f, func(s *session) error {
				a, err := readArguments(c, f, s.settings)
				if err != nil {
					return err
				}
				return s.answer(a)
			})
		},
	}
}

// familyOf is a function and its variants.
func familyOf(base *catalog.Function) []*catalog.Function {
	return slices.DeleteFunc(slices.Clone(catalog.Functions), func(f *catalog.Function) bool { return f != base && f.VariantOf != base })
}

// chooseVariant picks the member of a family whose switches are those given. Where several have them,
// the number of arguments decides. The command takes the switches and flags of all that it offers,
// and so the others are refused here.
func chooseVariant(c *cli.Context, family, offered []*catalog.Function, alreadyRead ...string) (chosen *catalog.Function, err error) {
	var given []string
	for _, f := range offered {
		for _, name := range f.Switches {
			if c.Bool(name) && !slices.Contains(given, name) {
				given = append(given, name)
			}
		}
	}
	for _, f := range family {
		fits := len(f.Switches) == len(given) && !slices.ContainsFunc(given, func(name string) bool { return !slices.Contains(f.Switches, name) })
		if fits && (chosen == nil || len(positional(f, c.IsSet)) == c.NArg()) {
			chosen = f
		}
	}
	if chosen == nil {
		return nil, fault.Input("--%s does not apply to %s: see its help", strings.Join(given, " with --"), family[0].Name)
	}
	for _, f := range offered {
		for _, p := range f.Parameters {
			if c.IsSet(p.Name) && chosen.Index(p.Name) < 0 && !slices.Contains(alreadyRead, p.Name) {
				return nil, notApplicable(p.Name, chosen)
			}
			takesList := slices.ContainsFunc(chosen.Parameters, func(own catalog.Parameter) bool { return own.ListFlag == p.ListFlag })
			if p.ListFlag != "" && c.IsSet(p.ListFlag) && !takesList {
				return nil, notApplicable(p.ListFlag, chosen)
			}
		}
	}
	return chosen, nil
}

// positional names the arguments that are given by their place.
func positional(f *catalog.Function, isSet func(flag string) bool) (names []string) {
	for _, p := range f.Parameters {
		if p.Flag == "" && (p.ListFlag == "" || !isSet(p.ListFlag)) {
			names = append(names, p.Name)
		}
	}
	return names
}

func readArguments(c *cli.Context, f *catalog.Function, s catalog.Settings) (a catalog.Arguments, err error) {
	if err := needArguments(c, positional(f, c.IsSet)...); err != nil {
		return nil, err
	}
	a, words := make(catalog.Arguments, len(f.Parameters)), c.Args().Slice()
	for i, p := range f.Parameters {
		switch {
		case p.ListFlag != "" && c.IsSet(p.ListFlag):
			a[i], err = p.Parse(s, "--"+p.ListFlag, "["+c.String(p.ListFlag)+"]")
		case p.Flag == "":
			if err = adviseOnLabels(p, words[0]); err == nil {
				a[i], err = p.Read(s, p.Name, words[0])
			}
			words = words[1:]
		case c.IsSet(p.Name):
			a[i], err = p.Read(s, "--"+p.Name, c.String(p.Name))
		case p.Default == nil:
			err = fault.Input("%s needs --%s; see `%s --help`", f.Name, p.Name, c.Command.HelpName)
		}
		if err != nil {
			return nil, err
		}
	}
	return a, nil
}
