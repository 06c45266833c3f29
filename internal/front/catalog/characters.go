package catalog

import (
	"context"
	"errors"
	"fmt"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Char is L(χ, 1−k) for any Dirichlet character.
var Char = &Function{
	Name: "char", Title: "L",
	Usage: "L(χ, 1−k) for any Dirichlet character, by its Conrey label",
	Help: `Prints a polynomial in z = exp(2πi/u), where u is the order of χ. The label is Q.N or GP's Mod(N, Q).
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
	Parameters: []Parameter{characters, weight},
	Options:    fromLValues(primitive, bernoulli, digits, mod),
	Returns:    result.Cyclotomic{},
	Columns:    []notation.Key{{Name: "order"}},
	Value: func(c Call, a Arguments) (result.Result, error) {
		chi := a[0].Characters
		value, err := c.Evaluator.Character(c.Ctx, chi.Modulus, chi.Index, int(a[1].N), c.Options)
		if err == nil && c.Alone {
			c.Note(fmt.Sprintf("z = exp(2πi/%d)", value.Order))
		}
		return result.Cyclotomic(value), err
	},
	HasRow: func(_ Settings, a Arguments) bool {
		chi, err := dirichlet.Conrey(a[0].Characters.Modulus, a[0].Characters.Index)
		return a[0].IsSeveral() || err != nil || chi.Odd() == (a[1].N%2 == 1)
	},
	Rows: "a range takes even k for an even character, and odd k for an odd one",
}

func init() { Char.Table = characterTable } // which refers to Char, and so cannot stand in its literal

// characterTable computes one value in each Galois orbit, and conjugates it for the others.
func characterTable(c Call, a Arguments) (bool, error) {
	chi, k := a[0].Characters, a[1]
	if k.IsRange && k.Last > int64(arith.MaxWeight) && !c.Zeros { // such k have residues only, which share no work
		return false, nil
	}
	indices, err := ConreyIndices(c.Ctx, chi)
	if err != nil {
		return true, err
	}
	first, last := k.Ends()
	everyParity := c.Zeros || !k.IsRange && !k.FromRange
	// rowAt is the arguments of the i-th value of the list, or nil if it has no row.
	rowAt := func(i int64) Arguments {
		label, k := quadl.Label{Modulus: chi.Modulus, Index: indices[i%int64(len(indices))]}, first+i/int64(len(indices))
		if !everyParity && isOdd(label) != (k%2 == 1) {
			return nil
		}
		return Arguments{labelArgument(label), notation.IntegerArgument(k)}
	}
	printing, done := c.Job().Quiet(), int64(0) // the library counts the printing in the progress of the list
	for value, failure := range c.Evaluator.Characters(c.Ctx, chi.Modulus, indices, int(first), int(last), c.Options) {
		err = failure
		if row := rowAt(done); err == nil && row != nil {
			err = c.Encoder.Write(printing, c.Out, row, result.Cyclotomic(value.Value))
		}
		if err != nil {
			break
		}
		done++
	}
	if !errors.Is(err, lvalue.ErrNoResidue) {
		return true, err
	}
	// The list has ended at a value that has no residue. That row and the rest go one at a time.
	return true, c.Each(func(yield func(Task) bool) {
		count := (last - first + 1) * int64(len(indices))
		for i := done; i < count; i++ {
			if row := rowAt(i); row != nil && !yield(Char.task(row, float64(i), float64(count))) {
				return
			}
		}
	})
}

// ConreyIndices lists the characters that a label, an orbit or a modulus names.
func ConreyIndices(ctx context.Context, chi notation.Characters) ([]uint64, error) {
	switch {
	case chi.All:
		return quadl.ConreyIndices(chi.Modulus)
	case chi.Orbit != "":
		return quadl.ConreyOrbit(ctx, chi.Modulus, chi.Orbit)
	}
	return []uint64{chi.Index}, nil
}

func labelOf(chi notation.Characters) quadl.Label {
	return quadl.Label{Modulus: chi.Modulus, Index: chi.Index}
}

func labelArgument(label quadl.Label) notation.Argument {
	return notation.Argument{Given: true, Characters: notation.Characters{Modulus: label.Modulus, Index: label.Index}}
}

// isOdd reports whether the label is that of a character with χ(−1) = −1.
func isOdd(label quadl.Label) bool {
	chi, err := dirichlet.Conrey(label.Modulus, label.Index)
	return err == nil && chi.Odd()
}
