package quadl

import (
	"cmp"
	"context"
	"iter"

	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// ValueRow is a real value at one s of a range.
type ValueRow struct {
	S     int
	Value Decimal
}

// CharacterValueRow is the value of one character of a list at one s of a range.
type CharacterValueRow struct {
	Label Label
	S     int
	Value Complex
}

// Value returns L(χ_D, s) at any integer with |s| ≤ 10^9 but the pole of ζ. D is read as by [Evaluator.L].
//
// Like every [Decimal], the value is correctly rounded to [Options.Digits] significant digits, or to 30 if that
// is 0. [Options.Method] may be "euler", "approx", "bernoulli" for Euler–Maclaurin summation, or any
// method of exact values where there is one.
func (e *Evaluator) Value(ctx context.Context, d int64, s int, opts Options) (Decimal, error) {
	row, err := only(e.Values(ctx, d, s, s, opts))
	return row.Value, err
}

// Values yields what [Evaluator.Value] returns for each s from sFrom to sTo, which share their work. The limit
// is 10^5 values of s. A pole has no row. An error is the last thing yielded, and a range with no row is one.
func (e *Evaluator) Values(ctx context.Context, d int64, sFrom, sTo int, opts Options) iter.Seq2[ValueRow, error] {
	return e.quadraticValues(ctx, "Value", d, sFrom, sTo, false, opts)
}

// Derivative returns L′(χ_D, s) at a trivial zero: an even s ≤ 0 for D > 0, but not 0 for D = 1, and an odd s < 0
// for D < 0. For D > 1 the derivative at 0 is the class number times the regulator.
func (e *Evaluator) Derivative(ctx context.Context, d int64, s int, opts Options) (Decimal, error) {
	row, err := only(e.Derivatives(ctx, d, s, s, opts))
	return row.Value, err
}

// Derivatives is [Evaluator.Values] for the derivative. Only the trivial zeros have a row.
func (e *Evaluator) Derivatives(ctx context.Context, d int64, sFrom, sTo int, opts Options) iter.Seq2[ValueRow, error] {
	return e.quadraticValues(ctx, "Derivative", d, sFrom, sTo, true, opts)
}

// CharacterValue returns L(χ, s) for the character with the Conrey label q.n. The modulus is taken as given,
// unless [Options.Primitive] is set.
func (e *Evaluator) CharacterValue(ctx context.Context, q, n uint64, s int, opts Options) (Complex, error) {
	row, err := only(e.CharacterValues(ctx, q, []uint64{n}, s, s, opts))
	return row.Value, err
}

// CharacterValues yields what [Evaluator.CharacterValue] returns, for each s in turn and each of the Conrey
// indices modulo q. One transform serves a Galois orbit or the whole modulus. Rows are as in [Evaluator.Values].
func (e *Evaluator) CharacterValues(ctx context.Context, q uint64, indices []uint64, sFrom, sTo int, opts Options) iter.Seq2[CharacterValueRow, error] {
	return e.characterValues(ctx, "CharacterValue", q, indices, sFrom, sTo, false, opts)
}

// CharacterDerivative returns L′(χ, s) at a trivial zero of the primitive character that induces q.n.
func (e *Evaluator) CharacterDerivative(ctx context.Context, q, n uint64, s int, opts Options) (Complex, error) {
	row, err := only(e.CharacterDerivatives(ctx, q, []uint64{n}, s, s, opts))
	return row.Value, err
}

// CharacterDerivatives is [Evaluator.CharacterValues] for the derivative. Only the trivial zeros have a row.
func (e *Evaluator) CharacterDerivatives(ctx context.Context, q uint64, indices []uint64, sFrom, sTo int, opts Options) iter.Seq2[CharacterValueRow, error] {
	return e.characterValues(ctx, "CharacterDerivative", q, indices, sFrom, sTo, true, opts)
}

func (e *Evaluator) quadraticValues(ctx context.Context, call string, d int64, from, to int, derivative bool, opts Options) iter.Seq2[ValueRow, error] {
	return iterate(ctx, e, opts, call, field|imprimitive, func(r value.Request, give func(ValueRow) error) error {
		fundamental, extraPrimes, err := readDiscriminant(r, d, opts)
		if err != nil {
			return err
		}
		return realvalue.Values(r, realvalue.OfDiscriminant(fundamental, extraPrimes), from, to, derivative, func(row realvalue.Row) error {
			return give(ValueRow{row.S, row.Parts[0]})
		})
	})
}

// readDiscriminant is the fundamental discriminant that the options take D for, and the primes at which the
// character is 0 besides.
func readDiscriminant(r value.Request, d int64, opts Options) (fundamental arith.Discriminant, extraPrimes []uint64, err error) {
	switch {
	case opts.Imprimitive:
		return r.Symbol(d)
	case opts.Field:
		fundamental, err = r.FieldDiscriminant(d)
		return fundamental, nil, err
	}
	return arith.Discriminant(d), nil, lvalue.Validate(arith.Discriminant(d), 1)
}

func (e *Evaluator) characterValues(ctx context.Context, call string, q uint64, indices []uint64, from, to int, derivative bool, opts Options) iter.Seq2[CharacterValueRow, error] {
	return iterate(ctx, e, opts, call, primitive, func(r value.Request, give func(CharacterValueRow) error) error {
		characters, err := realvalue.OfIndices(r.Job, q, indices, opts.Primitive)
		if err != nil {
			return err
		}
		return realvalue.Values(r, characters, from, to, derivative, func(row realvalue.Row) error {
			z := Complex{row.Parts[0], row.Parts[1], row.Parts[1].Sign() == 0}
			return give(CharacterValueRow{Label{q, indices[row.Place]}, row.S, z})
		})
	})
}

// only is the one row of a sequence.
func only[Row any](rows iter.Seq2[Row, error]) (row Row, err error) {
	for next, nextErr := range rows {
		row, err = next, cmp.Or(err, nextErr)
	}
	return row, err
}
