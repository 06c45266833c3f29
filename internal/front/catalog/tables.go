package catalog

import (
	"context"
	"io"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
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
	from, to := subject.Ends()
	kFrom, kTo := k.Ends()
	rows := quadl.Range{From: from, To: to, KFrom: int(kFrom), KTo: int(kTo), Shard: c.Shard, Shards: c.Shards, Memory: c.Memory}
	c.beforeTable()
	encoder := c.Encoder
	return write(c.Ctx, c.Out, rows, c.Options, func(dst []byte, row quadl.Row) []byte {
		first, second := keys(row)
		return encoder.Append(dst, first, second, row.Value)
	})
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
