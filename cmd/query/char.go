package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

func charCommand() *cli.Command {
	return &cli.Command{
		Name:      "char",
		Usage:     "L(χ, 1−k) for any Dirichlet character, by its Conrey label",
		ArgsUsage: "LABEL k",
		Description: `Prints a polynomial in z = exp(2πi/u), where u is the order of χ. LABEL is Q.N or GP's Mod(N, Q).
An orbit such as 13.e, a modulus alone, or a range of k gives label, k, u and the value for each.
The modulus Q is taken as given, so an imprimitive character lacks the Euler factors at the primes
that divide Q. The limits are Q ≤ 10^18 and u ≤ 10^6.

Examples:
  query char 5.2 1                 1/5*z + 3/5
  query char 20.9 2                -6/5
  query char 20.9 2 --primitive    -2/5, for the character 5.4 that induces it
  query char 13.3 4 --format json  the order and the coefficients of 1, z, z², …
  query char 13.e 2                the Galois orbit, which is 13.4 and 13.10
  query char 13 1..4               every character modulo 13, at each k of its parity`,
		Flags:  slices.Concat([]cli.Flag{primitiveFlag()}, bernoulliFlags(), valueFlags()),
		Action: valueAction(charFunction),
	}
}

func primitiveFlag() cli.Flag {
	return switchFlag("primitive", "take the primitive character that induces χ")
}

func charFunction(s *session) (*function, error) {
	f := &function{
		title:   "L",
		columns: batch.Columns{Subject: batch.Character(), Weight: s.weightColumn()},
		layout:  s.format.Characters(),
	}
	f.answer = func(q question) error {
		chi := q.Characters
		if !chi.IsOne() {
			return s.printCharacters(q, q.K, q.weightRanges)
		}
		value, err := s.evaluator.Character(q.ctx, chi.Modulus, chi.Index, q.K, q.opts)
		if err != nil {
			return err
		}
		if q.alone {
			q.note(fmt.Sprintf("z = exp(2πi/%d)", value.Order))
		}
		return writeCharacter(q.job(), q, quadl.CharacterRow{Label: quadl.Label{Modulus: chi.Modulus, Index: chi.Index}, K: q.K, Value: value})
	}
	f.inRange = func(a batch.Arguments, _ bool) bool {
		chi := a.Characters
		_, err := dirichlet.Conrey(chi.Modulus, chi.Index) // a bad label is refused, not passed over
		return !chi.IsOne() || err != nil || isOdd(quadl.Label{Modulus: chi.Modulus, Index: chi.Index}) == (a.K%2 == 1)
	}
	f.shared = func(r request) func(call) error {
		if r.weights.Last > int64(arith.MaxWeight) {
			return nil
		}
		return func(c call) error { return s.printCharacters(question{c, r.Arguments, f}, int(r.weights.Last), true) }
	}
	return f, nil
}

// printCharacters prints a row for each of the characters, at each weight from q.K to last.
func (s *session) printCharacters(q question, last int, skipWrongParity bool) (err error) {
	chi := q.Characters
	indices := []uint64{chi.Index}
	if chi.All {
		indices, err = quadl.ConreyIndices(chi.Modulus)
	} else if chi.Orbit != "" {
		indices, err = quadl.ConreyOrbit(q.ctx, chi.Modulus, chi.Orbit)
	}
	if err != nil {
		return err
	}
	printing := q.job().Quiet() // the library counts it in the progress of the list
	for row, err := range s.evaluator.Characters(q.ctx, chi.Modulus, indices, q.K, last, q.opts) {
		if err == nil && (!skipWrongParity || isOdd(row.Label) == (row.K%2 == 1)) {
			err = writeCharacter(printing, q, row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func writeCharacter(j job.Job, q question, row quadl.CharacterRow) error {
	return q.layout.WriteCharacter(j, q, notation.CharacterValue{
		Label: row.Label.String(), K: row.K, Order: row.Value.Order, Coefficients: row.Value.Coefficients,
	})
}

// isOdd reports whether the label is that of a character with χ(−1) = −1.
func isOdd(label quadl.Label) bool {
	chi, err := dirichlet.Conrey(label.Modulus, label.Index)
	return err == nil && chi.Odd()
}
