package quadl

import (
	"context"
	"io"
	"math/big"

	"github.com/quadl/quadl/internal/app/cusp"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/value"
)

// Polynomial lists the coefficients of a polynomial in a, by rising degree.
type Polynomial []*big.Rat

// String is the polynomial as PARI/GP writes it, such as "-1/2016*a - 58/21".
func (p Polynomial) String() string { return string(notation.AppendPolynomial(nil, p, "a")) }

// CuspPolynomial returns the minimal polynomial of the a of [Evaluator.Cusp]. Its degree is the
// dimension d of the space.
func (e *Evaluator) CuspPolynomial(ctx context.Context, k int, opts Options) (Polynomial, error) {
	return compute(ctx, e, opts, "CuspPolynomial", 0, func(r value.Request) (Polynomial, error) {
		return cusp.Polynomial(r, arith.Weight(k))
	})
}

// Cusp returns the coefficient c(n) of the Hecke eigenform of weight k + 1/2 in Kohnen's space of cusp
// forms, for k = 6 or 8 ≤ k ≤ 200, and 0 ≤ n ≤ 10^18. The form has c(1) = 1 for even k, and c(3) = 1 for
// odd k. It lifts to a form f of weight 2k and level 1, whose second coefficient is a. The result has d
// coefficients, where d is the dimension of the space; so below k = 12 it is an integer.
//
// [Options.Mod] reduces each coefficient, and must be prime to the denominators of the whole form.
// [Options.DoubleCheck] takes a second family of bracket sums. Level, Digits and the methods other than
// "brackets" are refused.
func (e *Evaluator) Cusp(ctx context.Context, k int, n int64, opts Options) (Polynomial, error) {
	return cuspValue(ctx, e, opts, "Cusp", k, n, cusp.Exact())
}

// CuspBasis returns the integers e_1(n), …, e_d(n), for the basis of the space of [Evaluator.Cusp] that
// is the identity matrix at the first d indices n ≥ 1 with (−1)^k·n ≡ 0 or 1 mod 4. They are far
// shorter than the eigenform's c(n), and take any [Options.Mod].
func (e *Evaluator) CuspBasis(ctx context.Context, k int, n int64, opts Options) ([]*big.Int, error) {
	return cuspValue(ctx, e, opts, "CuspBasis", k, n, cusp.Basis())
}

// CuspReal returns the c(n) of [Evaluator.Cusp] at a root of its polynomial, correctly rounded to
// [Options.Digits] digits, or to 30 if that is 0. The roots are real, and the embeddings count them from
// 1, rising.
func (e *Evaluator) CuspReal(ctx context.Context, k int, n int64, embedding int, opts Options) (Decimal, error) {
	return cuspValue(ctx, e, opts, "CuspReal", k, n, cusp.Real(embedding))
}

// Central returns L(f × χ_D, k), the central value of a twist of the form f of [Evaluator.Cusp], for
// D = 1 or a fundamental discriminant. The embedding and the rounding are those of
// [Evaluator.CuspReal]. The value is 0 unless D has the sign (−1)^k.
func (e *Evaluator) Central(ctx context.Context, k int, d int64, embedding int, opts Options) (Decimal, error) {
	return cuspValue(ctx, e, opts, "Central", k, d, cusp.Central(embedding))
}

func cuspValue[T any](ctx context.Context, e *Evaluator, opts Options, name string, k int, argument int64, view cusp.View[T]) (T, error) {
	return compute(ctx, e, opts, name, 0, func(r value.Request) (T, error) { return cusp.Value(r, arith.Weight(k), argument, view) })
}

// WriteCuspTable is [Evaluator.WriteTable] for [Evaluator.Cusp]: a row for every n from r.From to r.To,
// zeros included. The range has one weight: r.KFrom = r.KTo.
func (e *Evaluator) WriteCuspTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, n int64, c Polynomial) []byte) error {
	return writeCusp(ctx, e, w, r, opts, "WriteCuspTable", cusp.Exact(), func(dst []byte, n int64, c []*big.Rat) []byte { return appendRow(dst, n, c) })
}

// WriteCuspBasisTable is [Evaluator.WriteCuspTable] for [Evaluator.CuspBasis].
func (e *Evaluator) WriteCuspBasisTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, n int64, basis []*big.Int) []byte) error {
	return writeCusp(ctx, e, w, r, opts, "WriteCuspBasisTable", cusp.Basis(), appendRow)
}

// WriteCuspRealTable is [Evaluator.WriteCuspTable] for [Evaluator.CuspReal].
func (e *Evaluator) WriteCuspRealTable(ctx context.Context, w io.Writer, r Range, embedding int, opts Options, appendRow func(dst []byte, n int64, c Decimal) []byte) error {
	return writeCusp(ctx, e, w, r, opts, "WriteCuspRealTable", cusp.Real(embedding), appendRow)
}

// WriteCentralTable is [Evaluator.WriteTable] for [Evaluator.Central]: a row for each fundamental D of
// the sign (−1)^k from r.From to r.To, rising. The range has one weight.
func (e *Evaluator) WriteCentralTable(ctx context.Context, w io.Writer, r Range, embedding int, opts Options, appendRow func(dst []byte, d int64, l Decimal) []byte) error {
	return writeCusp(ctx, e, w, r, opts, "WriteCentralTable", cusp.Central(embedding), appendRow)
}

func writeCusp[T any](ctx context.Context, e *Evaluator, w io.Writer, r Range, opts Options, name string, view cusp.View[T], appendRow func([]byte, int64, T) []byte) error {
	return e.run(ctx, opts, name, 0, func(request value.Request) error {
		return cusp.Table(request, r.of(table.LValues, opts), view, func() cusp.Batch[T] { return &cuspText[T]{appendRow, textBatch{w: w}} })
	})
}

// cuspText is a textBatch with other rows.
type cuspText[T any] struct {
	appendResult func([]byte, int64, T) []byte
	textBatch
}

func (b *cuspText[T]) Add(argument int64, result T) {
	b.text = b.appendResult(b.text, argument, result)
}

// CuspSummary describes the normalised coefficients b(n) = c(n)/n^(k/2 − 1/4), at the squarefree n with
// (−1)^k·n ≡ 1 mod 4. The signs are exact. The rest is found in floating point, and is not proved.
type CuspSummary struct {
	// Positive, Negative and Zero count the signs.
	Positive, Negative, Zero int64
	// MeanAbs and MeanSquare are the means of |b| and of b².
	MeanAbs, MeanSquare float64
	// Alpha and Gamma give the density proportional to exp(−(b²)^Alpha/Gamma) that has these two means.
	// They are 0 if there is none with Alpha from 1/20 to 20, as for a few n. Alpha falls as n grows.
	Alpha, Gamma float64
	// Histogram counts the b that are not 0, rising, in bins without gaps. Their width depends only on k
	// and the embedding, so the histograms of several ranges or shards can be added.
	Histogram []Bin
}

// Bin counts the values from From to To. A value on an edge counts in the bin further from 0.
type Bin struct {
	From, To float64
	Count    int64
}

// SummarizeCusp returns the statistics of [Evaluator.CuspReal] over a range of n at one weight. It keeps
// no coefficient, and so needs only the memory of a table.
func (e *Evaluator) SummarizeCusp(ctx context.Context, r Range, embedding int, opts Options) (CuspSummary, error) {
	return compute(ctx, e, opts, "SummarizeCusp", 0, func(request value.Request) (CuspSummary, error) {
		s, err := cusp.Summarize(request, r.of(table.LValues, opts), embedding)
		summary := CuspSummary{s.Positive, s.Negative, s.Zero, s.MeanAbs, s.MeanSquare, s.Alpha, s.Gamma, nil}
		for _, bin := range s.Histogram {
			summary.Histogram = append(summary.Histogram, Bin(bin))
		}
		return summary, err
	})
}
