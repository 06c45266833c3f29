package catalog

import (
	"bytes"
	"cmp"
	"iter"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/job"
)

// sharesWork reports whether a range of s goes in one pass. A forced method may refuse some of the rows, so
// then they go one at a time.
func (c Call) sharesWork(a Arguments) bool {
	return !a[0].IsRange && a[1].IsRange && a[1].N < a[1].Last && c.Method == "" && c.Level == ""
}

// writeValues is the Table of a real function, if its range is one of s alone.
func (c Call) writeValues(a Arguments, rows iter.Seq2[quadl.ValueRow, error]) (served bool, _ error) {
	if !c.sharesWork(a) {
		return false, nil
	}
	printing := c.Job().Quiet()
	for row, err := range rows {
		if err == nil {
			err = c.writeValue(printing, a[0], row.S, result.Real(row.Value))
		}
		if err != nil {
			return true, err
		}
	}
	return true, nil
}

func (c Call) writeCharacterValues(a Arguments, derivative bool) (served bool, _ error) {
	from, to := a[1].Ends()
	if !a[0].IsSeveral() && (!c.sharesWork(a) || derivative && from > -2) {
		return false, nil
	}
	indices, err := ConreyIndices(c.Ctx, a[0].Characters)
	if err != nil {
		return true, err
	}
	list := c.Evaluator.CharacterValues
	if derivative {
		list = c.Evaluator.CharacterDerivatives
	}
	// The rows of one s are ready together, and are written many at a time.
	const fullBytes = 32 << 10
	printing, out, text := c.Job().Quiet(), c.Out, new(bytes.Buffer)
	c.Out = text
	for row, err := range list(c.Ctx, a[0].Characters.Modulus, indices, int(from), int(to), c.Options) {
		if err == nil {
			err = c.writeValue(printing, labelArgument(row.Label), row.S, result.Complex(row.Value))
		}
		if err != nil || text.Len() >= fullBytes || row.Label.Index == indices[len(indices)-1] {
			_, writeErr := text.WriteTo(out)
			err = cmp.Or(err, writeErr)
		}
		if err != nil {
			return true, err
		}
	}
	_, err = text.WriteTo(out)
	return true, err
}

func (c Call) writeValue(j job.Job, subject notation.Argument, s int, x result.Result) error {
	return c.Encoder.Write(j, c.Out, Arguments{subject, notation.IntegerArgument(int64(s))}, x)
}
