package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/cli/batch"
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
		Flags:  slices.Concat([]cli.Flag{primitiveFlag()}, bernoulliFlags(), valueFlags()),
		Action: valueAction(charFunction),
	}
}

func primitiveFlag() cli.Flag {
	return switchFlag("primitive", "take the primitive character that induces χ")
}

func charFunction(s *session) (*function, error) {
	return &function{
		title:   "L",
		columns: batch.Columns{Subject: batch.Character(), Weight: s.weightColumn()},
		layout:  s.format.Characters(),
		answer: func(q question) error {
			value, err := s.evaluator.Character(q.ctx, q.Characters.Modulus, q.Characters.Index, q.K, q.opts)
			if err != nil {
				return err
			}
			if q.alone {
				q.note(fmt.Sprintf("z = exp(2πi/%d)", value.Order))
			}
			return q.layout.WriteCharacter(q.job(), q, notation.CharacterValue{Label: q.Subject(), K: q.K, Order: value.Order, Coefficients: value.Coefficients})
		},
	}, nil
}
