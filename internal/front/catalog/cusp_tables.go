package catalog

import (
	"context"
	"errors"
	"io"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/app/cusp"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
)

// eachWeight is the Table of a function of k and a subject, whose library call takes one k at a time.
func eachWeight(write func(Call, Arguments, quadl.Range) error) func(Call, Arguments) (bool, error) {
	one := func(c Call, a Arguments) error { return write(c, a, c.rangeAt(a[0], a[1])) }
	return func(c Call, a Arguments) (bool, error) {
		if !a[1].IsRange {
			return false, nil
		}
		c.beforeTable()
		if !a[0].IsRange {
			return true, one(c, a)
		}
		if c.Shards > 0 {
			return true, fault.Input("Range.Shards needs one k here: run each k by itself")
		}
		if last := arith.Weight(a[0].Last); last > cusp.MaxWeight {
			return true, cusp.ValidateWeight(last)
		}
		weights := grid{request: a, axes: []int{0}, hasRow: func(a Arguments) bool { return hasCuspForm(c.Settings, a) }}
		if err := weights.admit(&c, one); err != nil {
			return true, err
		}
		for _, row := range weights.rows() {
			err := one(c, row)
			if errors.Is(err, quadl.ErrInput) { // as for a modulus that divides a denominator at this k
				err = c.Refuse(Task{Name: func() string { return "k = " + row[0].String() }, Arguments: row}, err)
			}
			if err != nil {
				return true, err
			}
		}
		return true, nil
	}
}

// A realsWriter is a method of quadl.Evaluator such as WriteCentralTable.
type realsWriter func(context.Context, io.Writer, quadl.Range, int, quadl.Options, func([]byte, int64, quadl.Decimal) []byte) error

func writeReals(c Call, write realsWriter, rows quadl.Range, embedding int) error {
	frame := c.Encoder.Frame(int64(rows.KFrom))
	return write(c.Ctx, c.Out, rows, embedding, c.Options, func(dst []byte, subject int64, x quadl.Decimal) []byte {
		return appendItem(frame, dst, subject, result.Real(x))
	})
}
