package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/notation"
)

func charCommand() *cli.Command {
	return &cli.Command{
		Name:      "char",
		Usage:     "L(χ, 1−k) for any Dirichlet character, by its Conrey label",
		ArgsUsage: "Q.N k",
		Description: `Prints a polynomial in z = exp(2πi/u), where u is the order of χ. The modulus Q is taken as
given, so an imprimitive character lacks the Euler factors at the primes that divide Q.
The limits are Q ≤ 10^18 and u ≤ 10^6.

Examples:
  query char 5.2 1                 1/5*z + 3/5
  query char 20.9 2                -6/5
  query char 20.9 2 --primitive    -2/5, for the character 5.4 that induces it
  query char 13.3 4 --format json  the order and the coefficients of 1, z, z², …`,
		Flags: slices.Concat(
			[]cli.Flag{switchFlag("primitive", "take the primitive character that induces χ")},
			bernoulliFlags(), valueFlags()),
		Action: runChar,
	}
}

func runChar(c *cli.Context) error {
	if err := needArguments(c, "Q.N", "k"); err != nil {
		return err
	}
	q, n, err := notation.ParseLabel(c.Args().Get(0))
	if err != nil {
		return err
	}
	k, err := notation.ParseWeight(c.Args().Get(1))
	if err != nil {
		return err
	}
	label := fmt.Sprintf("%d.%d", q, n)
	return withSession(c, func(s *session) error {
		opts, meter := s.metered(fmt.Sprintf("L for χ = %s, k = %d", label, k))
		value, err := s.evaluator.Character(c.Context, q, n, k, opts)
		meter.Close()
		if err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "z = exp(2πi/%d)\n", value.Order)
		return writeOutput(s.format.AppendCharacter(nil,
			notation.CharacterValue{Label: label, K: k, Order: value.Order, Coefficients: value.Coefficients}))
	})
}
