package quadl

import (
	"cmp"
	"context"
	"io"
	"iter"
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/value"
)

// Range names a table: for each k from KFrom to KTo in turn, the fundamental discriminants from
// From to To, rising, that are positive for even k and negative for odd k.
type Range struct {
	From, To   int64
	KFrom, KTo int
	// Shards, if not 0, cuts the table into so many parts of about equal cost, the same on every
	// machine. Shard picks one, counting from 0.
	Shard, Shards int
	// Memory, if not 0, is the most bytes that the table's working arrays may take. By default that is
	// two fifths of what the process may use, or less if that is little or other calls hold it. Less memory
	// makes a long table slower, and changes no row.
	Memory int64
}

// Row is L(χ_D, 1−k) in a table, or what the options ask for in its place.
type Row struct {
	D     int64
	K     int
	Value *big.Rat
}

// Table yields the rows of a range in order, far faster than a call of [Evaluator.L] for each, and
// in bounded memory. An error is the last thing yielded, with an empty row. A row for which L would
// give an [ErrInput], as [Options.Mod] can, is left out. [Options.LeftOut] is told of it; if that
// is nil, an error after all the other rows names the first rows left out, and counts them.
func (e *Evaluator) Table(ctx context.Context, r Range, opts Options) iter.Seq2[Row, error] {
	return iterate(ctx, e, opts, "Table", bernoulli, func(request value.Request, give func(Row) error) error {
		return table.Run(request, r.of(table.LValues, opts), func() table.Batch { return &rowBatch{give: give} })
	})
}

// WriteTable is [Evaluator.Table] for text: it writes, in order, what appendRow appends for each
// row. That function is called from several goroutines at once, and must not keep or change the value.
func (e *Evaluator) WriteTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, row Row) []byte) error {
	return e.run(ctx, opts, "Table", bernoulli, writing(w, r.of(table.LValues, opts), opts, appendRow))
}

// WriteZetaTable is [Evaluator.WriteTable] for ζ_K(1−k) = ζ(1−k)·L(χ_D, 1−k), K being Q(√D). The
// range has the same rows.
func (e *Evaluator) WriteZetaTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, row Row) []byte) error {
	return e.run(ctx, opts, "WriteZetaTable", 0, writing(w, r.of(table.Zeta, opts), opts, appendRow))
}

// WriteCohenTable is [Evaluator.WriteTable] for Cohen's H(k, n): for each k in turn, a row for every n
// from r.From to r.To, zeros included. The row's D holds n.
func (e *Evaluator) WriteCohenTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, row Row) []byte) error {
	return e.run(ctx, opts, "WriteCohenTable", 0, writing(w, r.of(table.Cohen, opts), opts, appendRow))
}

// of is the table of a function over the range.
func (r Range) of(function table.Function, opts Options) table.Range {
	rows := table.Range{
		Of: function, From: arith.Discriminant(r.From), To: arith.Discriminant(r.To),
		KFrom: arith.Weight(r.KFrom), KTo: arith.Weight(r.KTo),
		Shard: r.Shard, Shards: cmp.Or(r.Shards, 1), Memory: r.Memory,
	}
	if opts.LeftOut != nil {
		rows.LeftOut = func(row table.Row, cause error) { opts.LeftOut(Row{D: int64(row.D), K: int(row.K)}, cause) }
	}
	return rows
}

type rowBatch struct {
	give  func(Row) error
	rows  []Row
	bytes int
}

func (b *rowBatch) Add(row table.Row) (full bool) {
	b.rows = append(b.rows, Row{int64(row.D), int(row.K), new(big.Rat).Set(row.Value)})
	b.bytes += 128 + row.Value.Num().BitLen()/8
	return b.bytes >= table.BatchBytes
}

func (b *rowBatch) Flush() error {
	for _, row := range b.rows {
		if err := b.give(row); err != nil {
			return err
		}
	}
	b.rows, b.bytes = b.rows[:0], 0
	return nil
}

// writing is the request to write a table as text.
func writing(w io.Writer, rows table.Range, opts Options, appendRow func([]byte, Row) []byte) func(value.Request) error {
	rows.MayRound = opts.AppendRounded != nil
	return func(request value.Request) error {
		return table.Run(request, rows, func() table.Batch { return &textBatch{w: w, appendRow: appendRow, appendRounded: opts.AppendRounded} })
	}
}

type textBatch struct {
	w             io.Writer
	appendRow     func([]byte, Row) []byte
	appendRounded func([]byte, Row, Decimal) []byte
	text          []byte
	_             [64]byte // keeps the workers' batches in different cache lines
}

func (b *textBatch) Add(row table.Row) (full bool) {
	if row.Rounded != nil {
		b.text = b.appendRounded(b.text, Row{D: int64(row.D), K: int(row.K)}, *row.Rounded)
	} else {
		b.text = b.appendRow(b.text, Row{int64(row.D), int(row.K), row.Value})
	}
	return len(b.text) >= table.BatchBytes
}

func (b *textBatch) Flush() (err error) {
	if len(b.text) > 0 {
		_, err = b.w.Write(b.text)
	}
	b.text = b.text[:0]
	return err
}
