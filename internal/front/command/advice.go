package command

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/app/abelian"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
)

// adviseOnFirstTry refuses what is no `query D k`, and points to the command that was meant.
func adviseOnFirstTry(c *cli.Context) error {
	first, k := c.Args().First(), cmp.Or(c.Args().Get(1), "k")
	characters, labelErr := notation.ParseCharacters(first)
	_, isCyclotomic, _ := notation.ParseCyclotomic(first)
	switch {
	case c.NArg() == 0:
		_, examples, _ := strings.Cut(catalog.L.Help, "\n\n")
		return fault.Input("expected the arguments D k, or a command; see `query --help`\n\n%s", examples)
	case len(first) > 1 && !strings.ContainsFunc(first, func(r rune) bool { return !unicode.IsLetter(r) }):
		return fault.Input("%s is not a number or a command; see `query --help`", notation.Quote(first))
	case labelErr == nil && !isNumber(first):
		return fault.Input("D: %s is not an integer: for the character with that label, write `query char %v %s`", notation.Quote(first), characters, k)
	case isCyclotomic:
		return fault.Input("%s is a field of many characters: for its zeta function, write `query zeta %s %s`", notation.Quote(first), first, k)
	case c.NArg() == 1 && c.Bool("bernoulli"):
		return fault.Input("expected the arguments D k, but got 1: the ordinary Bernoulli numbers have D = 1, as in `query --bernoulli 1 %s`", first)
	}
	return nil
}

// adviseOnLabels refuses Conrey labels in the place of a field, and names the flag that takes them.
func adviseOnLabels(p catalog.Parameter, text string) error {
	if _, err := notation.ParseLabels(text); p.ListFlag != "" && err == nil && !isNumber(text) {
		return fault.Input("%s is not an integer: for the field of a character, write --%s %s in its place",
			notation.Quote(text), p.ListFlag, text)
	}
	return nil
}

func isNumber(text string) bool {
	_, err := notation.ParseInt(text)
	return err == nil
}

// adviseOnDatabase tells a user who named no database how to do without the bad one that was found.
func adviseOnDatabase(c *cli.Context, err error) error {
	if errors.Is(err, quadl.ErrDatabase) && !c.IsSet("db") {
		return fmt.Errorf("%w; give --no-db to compute without it, or --db to name another", err)
	}
	return err
}

// adviseOnCause shows how the command takes a field that is not quadratic, and gives a value of the other parity.
func adviseOnCause(err error) error {
	switch {
	case errors.Is(err, notation.ErrHigherDegree):
		return fmt.Errorf("%w, as in `query zeta --characters 7.2 2`", err)
	case errors.Is(err, abelian.ErrOtherParity):
		return fmt.Errorf("%w with `query value`", err)
	}
	return err
}
