package main

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
)

func coeffsCommand() *cli.Command {
	return &cli.Command{
		Name:      "coeffs",
		Usage:     "the coefficients c_j of a family of bracket sums",
		UsageText: "query coeffs --k K --N N [--e E] [flags]",
		Description: `Prints j and c_j, a line each, from the database or else solved on the spot.
Even k has N = 4, 8, 12 and 16. Odd k has T, and N = 1, 2, 3, 5, 6 and 7, which need e = (D/2).

Examples:
  query coeffs --k 12 --N 4
  query coeffs --k 5 --N 1 --e -1
  query coeffs --k 9 --N T --format json`,
		Flags: slices.Concat([]cli.Flag{
			textFlag("k", "the weight `K`"),
			textFlag("N", "the level `N`, or T"),
			textFlag("e", "`E` = (D/2), which is -1, 0 or 1"),
		}, outputFlags(), runFlags(), databaseFlags()),
		Action: runCoeffs,
	}
}

func runCoeffs(c *cli.Context) error {
	system, err := readSystem(c)
	if err != nil {
		return err
	}
	label := fmt.Sprintf("coefficients for k = %d, N = %s", system.K, system.N)
	return withSession(c, func(s *session) error {
		layout := s.format.Layout(notation.Key{Name: "j"})
		return s.stream(label, layout, func(c call) error {
			coefficients, err := s.evaluator.Coefficients(c.ctx, system, c.opts)
			if err != nil {
				return err
			}
			indices, values := make([]int, len(coefficients)), make([]*big.Rat, len(coefficients))
			for i, coefficient := range coefficients {
				indices[i], values[i] = coefficient.J, coefficient.Value
			}
			return layout.WriteRecords(c.job(), c, indices, values)
		})
	})
}

func readSystem(c *cli.Context) (system quadl.System, err error) {
	if err := needArguments(c); err != nil {
		return system, err
	}
	if !c.IsSet("k") || !c.IsSet("N") {
		return system, fault.Input("coeffs needs --k and --N, as in `query coeffs --k 12 --N 4`")
	}
	if system.K, err = notation.ParseWeight(c.String("k")); err != nil {
		return system, err
	}
	level, err := notation.ParseLevel(c.String("N"))
	if err != nil {
		return system, err
	}
	if (forms.Family{N: level}).HasE() && system.K%2 == 1 && !c.IsSet("e") {
		return system, fault.Input("N = %v has a family for each e = (D/2): add --e -1, --e 0 or --e 1", level)
	}
	e, err := cmdline.Int(c, "e", 0, -1, 1)
	system.N, system.E = level.String(), int(e)
	return system, err
}
