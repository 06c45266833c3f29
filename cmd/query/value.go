package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/notation"
)

// A pairFunction is a method of the evaluator that takes D and k.
type pairFunction func(*quadl.Evaluator, context.Context, int64, int, quadl.Options) (*big.Rat, error)

func runValue(c *cli.Context) error {
	first := c.Args().First()
	if len(first) > 1 && !strings.ContainsFunc(first, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return fault.Input("%.40q is not a number or a command; see `query --help`", first)
	}
	return printPair(c, "L", (*quadl.Evaluator).L)
}

func printPair(c *cli.Context, name string, function pairFunction) error {
	if err := needArguments(c, "D", "k"); err != nil {
		return err
	}
	d, err := notation.ParseDiscriminant("D", c.Args().Get(0))
	if err != nil {
		return err
	}
	k, err := notation.ParseWeight(c.Args().Get(1))
	if err != nil {
		return err
	}
	return printOnce(c, fmt.Sprintf("%s for D = %d, k = %d", name, d, k), func(s *session, opts quadl.Options) ([]byte, error) {
		value, err := function(s.evaluator, c.Context, d, k, opts)
		if err != nil {
			return nil, err
		}
		return single(s.format.Single(notation.Key{Name: "D", Quoted: true}, notation.Key{Name: "k"}), value, d, int64(k)), nil
	})
}

func zetaCommand() *cli.Command {
	return &cli.Command{
		Name:      "zeta",
		Usage:     "ζ_K(1−k) for the field K = Q(√D)",
		ArgsUsage: "D k",
		Description: `D is any integer but 0, since it only names the field. For a square, K is Q.

Examples:
  query zeta 5 2     1/30
  query zeta -23 1   -3/2, which is −h/w
  query zeta 1 12    691/32760, Riemann's ζ(−11)`,
		Flags:  slices.Concat([]cli.Flag{switchFlag("field", "changes nothing: zeta always takes the field")}, valueFlags()),
		Action: func(c *cli.Context) error { return printPair(c, "ζ_K", (*quadl.Evaluator).Zeta) },
	}
}

func cohenCommand() *cli.Command {
	return &cli.Command{
		Name:      "cohen",
		Usage:     "Cohen's number H(k, n), for any n ≥ 0",
		ArgsUsage: "k n",
		Description: `H(k, n) is the n-th coefficient of Cohen's Eisenstein series of weight k + 1/2.

Examples:
  query cohen 2 20   -22/5
  query cohen 1 12   4/3, the Hurwitz class number H(12)
  query cohen 2 0    1/120, which is ζ(1−2k)`,
		Flags:  valueFlags(),
		Action: runCohen,
	}
}

func runCohen(c *cli.Context) error {
	if err := needArguments(c, "k", "n"); err != nil {
		return err
	}
	k, err := notation.ParseWeight(c.Args().Get(0))
	if err != nil {
		return err
	}
	n, err := notation.ParseInteger("n", c.Args().Get(1))
	if err != nil {
		return err
	}
	return printOnce(c, fmt.Sprintf("H(%d, %d)", k, n), func(s *session, opts quadl.Options) ([]byte, error) {
		value, err := s.evaluator.Cohen(c.Context, k, n, opts)
		if err != nil {
			return nil, err
		}
		return single(s.format.Single(notation.Key{Name: "k"}, notation.Key{Name: "n", Quoted: true}), value, int64(k), n), nil
	})
}
