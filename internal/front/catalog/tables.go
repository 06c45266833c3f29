package catalog

import (
	"bytes"
	"context"
	"io"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
)

// A tableWriter is a method of quadl.Evaluator such as WriteTable.
type tableWriter func(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error

// writeTable is the Table of a function whose first two parameters are k and its subject, in either order.
func (c Call) writeTable(write tableWriter, a Arguments, weightFirst bool) error {
	subject, k := a[0], a[1]
	keys := func(row quadl.Row) (int64, int64) { return row.D, int64(row.K) }
	if weightFirst {
		subject, k = k, subject
		keys = func(row quadl.Row) (int64, int64) { return int64(row.K), row.D }
	}
	if c.ListsLeftOut {
		c.LeftOut = func(row quadl.Row, cause error) {
			first, second := keys(row)
			// Refuse fails only if the output does, and then so does the table's next write.
			_ = c.Refuse(Task{Arguments: Arguments{notation.IntegerArgument(first), notation.IntegerArgument(second)}}, cause)
		}
	}
	c.beforeTable()
	encoder := c.Encoder
	if c.mayRound {
		printing := c.Job().Quiet()
		c.AppendRounded = func(dst []byte, row quadl.Row, x quadl.Decimal) []byte {
			first, second := keys(row)
			text := bytes.NewBuffer(dst) // to which no write fails
			_ = encoder.Write(printing, text, Arguments{notation.IntegerArgument(first), notation.IntegerArgument(second)}, result.Real(x))
			return text.Bytes()
		}
	}
	return write(c.Ctx, c.Out, c.rangeAt(k, subject), c.Options, func(dst []byte, row quadl.Row) []byte {
		first, second := keys(row)
		return encoder.Append(dst, first, second, row.Value)
	})
}

func (c Call) rangeAt(k, subject notation.Argument) quadl.Range {
	from, to := subject.Ends()
	kFrom, kTo := k.Ends()
	return quadl.Range{From: from, To: to, KFrom: int(kFrom), KTo: int(kTo), Shard: c.Shard, Shards: c.Shards, Memory: c.Memory}
}

// A Frame is the text that the rows of a table at one weight share. A row is Before, its subject,
// Between, its value, and After.
type Frame struct {
	Before, Between, After string
	AppendKey              func(dst []byte, subject int64) []byte
	Format                 *notation.Format // of the value; nil for the JSON of serve
}

// appendItem is generic so that it does not allocate, as it would to put the value in an interface.
func appendItem[T result.Item](f *Frame, dst []byte, subject int64, value T) []byte {
	dst = appendBytes(f.AppendKey(appendBytes(dst, f.Before), subject), f.Between)
	if f.Format == nil {
		return appendBytes(value.AppendJSON(dst), f.After)
	}
	return appendBytes(value.AppendValue(dst, f.Format), f.After)
}

// appendBytes is faster than append for a few bytes, as it calls nothing.
func appendBytes(dst []byte, text string) []byte {
	for i := range len(text) {
		dst = append(dst, text[i])
	}
	return dst
}

func (c Call) beforeTable() {
	if c.BeforeTable != nil {
		c.BeforeTable()
	}
}

// tooManyWeights reports whether a range of k is longer than a table can be.
func tooManyWeights(k notation.Argument) bool {
	return k.IsRange && length(k) > float64(arith.MaxWeight)
}
