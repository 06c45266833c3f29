package command

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
)

// This file has what batch and table share. Each runs over the subject of the function that --of
// names, and takes the function's other arguments as flags.

// listable is the functions that batch and table print: all but the summaries.
func listable() []*catalog.Function {
	return slices.DeleteFunc(slices.Clone(catalog.Functions), func(f *catalog.Function) bool { return f.Kind().Summary })
}

func listableNames() []string {
	var names []string
	for _, f := range listable() {
		if len(f.Switches) == 0 {
			names = append(names, f.Name)
		}
	}
	return append(names, "bernoulli")
}

// ofFlags is --of, and a flag for each parameter that is not a subject.
func ofFlags() []cli.Flag {
	flags := []cli.Flag{
		textFlag("k", "the weight `K`, or a range such as 2..10"),
		textFlag("of", "print the function of the command `NAME`: "+strings.Join(listableNames(), ", ")),
	}
	for _, f := range listable() {
		subject := f.Subject()
		for i, p := range f.Parameters {
			if i != subject && !cmdline.HasFlag(flags, p.Name) {
				flags = append(flags, textFlag(p.Name, "with --of, the argument `"+strings.ToUpper(p.Name)+"` of "+f.Name+" and the like"))
			}
		}
	}
	return flags
}

// chooseFunction is the function that --of and the switches name.
func chooseFunction(c *cli.Context) (*catalog.Function, error) {
	name := cmp.Or(c.String("of"), "L")
	if strings.EqualFold(name, "bernoulli") { // as the Python package calls it
		if err := c.Set("bernoulli", "true"); err != nil {
			return nil, err
		}
		name = "L"
	}
	offered := listable()
	i := slices.IndexFunc(offered, func(f *catalog.Function) bool { return len(f.Switches) == 0 && strings.EqualFold(f.Name, name) })
	if i < 0 {
		return nil, fault.Input("--of %s names no function: choose one of %s", notation.Quote(name), strings.Join(listableNames(), ", "))
	}
	base := offered[i]
	// A command tells a variant without a switch by its number of arguments. Here --of must name that variant.
	family := slices.DeleteFunc(familyOf(base), func(f *catalog.Function) bool { return f != base && len(f.Switches) == 0 })
	if base != catalog.Lambda || !c.IsSet("k") {
		return chooseVariant(c, family, offered)
	}
	if c.IsSet("p") {
		return nil, fault.Input("--k and --p both give the prime: choose one")
	}
	if err := c.Set("p", c.String("k")); err != nil { // for λ, --k is another name of --p
		return nil, err
	}
	return chooseVariant(c, family, offered, "k")
}

// readFlagArguments reads the arguments that flags give. The subject is never one of them.
func readFlagArguments(c *cli.Context, f *catalog.Function, s catalog.Settings) (a catalog.Arguments, err error) {
	a = make(catalog.Arguments, len(f.Parameters))
	for i, p := range f.Parameters {
		if !c.IsSet(p.Name) {
			continue
		}
		if i == f.Subject() {
			return nil, notApplicable(p.Name, f)
		}
		if a[i], err = p.Read(s, "--"+p.Name, c.String(p.Name)); err != nil {
			return nil, err
		}
	}
	return a, nil
}
