package result

import (
	"slices"
	"strconv"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/wire"
)

// Summary is a small table of statistics. Each cell is a number in decimal, but in a column that is
// Quoted or a Label.
type Summary struct {
	Columns []notation.Key
	Rows    [][]string
}

// Share is the cell for a part of a whole.
func Share(part, whole float64) string { return strconv.FormatFloat(part/whole, 'g', 5, 64) }

func (Summary) Kind() Kind { return Kind{Name: "summary", Summary: true} }

func (s Summary) Print(to Record) error {
	return to.write(to.Layout.Format().AppendSummary(nil, s.Columns, s.Rows))
}

// AppendJSON writes a list of the objects that the format json prints.
func (s Summary) AppendJSON(dst []byte) []byte {
	layout := notation.Format{Style: notation.JSON}.KeysOnly(s.Columns...)
	return append(dst, wire.ListOf(s.Rows, func(row []string) wire.Value {
		line := layout.AppendText(nil, "", row...)
		return line[:len(line)-1]
	})...)
}

// LambdaSummary is the distribution of λ. The command prints shares of all the D, and serve sends counts.
type LambdaSummary struct {
	Counts    []quadl.LambdaCount
	Predicted bool // false for p = 2, which has no prediction
}

func (LambdaSummary) Kind() Kind { return Summary{}.Kind() }

func (s LambdaSummary) Print(to Record) error {
	total := 0.0
	for _, c := range s.Counts {
		total += float64(c.Count)
	}
	const predictedColumn = 3
	table := Summary{Columns: []notation.Key{
		{Name: "lambda"}, {Name: "count"}, {Name: "observed"}, {Name: "predicted"}, {Name: "split"}, {Name: "first", Quoted: true},
	}}
	for _, c := range s.Counts {
		row := []string{
			strconv.Itoa(c.Lambda), strconv.FormatInt(c.Count, 10), Share(float64(c.Count), total), Share(c.Predicted, total),
			strconv.FormatInt(c.Split, 10), strconv.FormatInt(c.First, 10),
		}
		if !s.Predicted {
			row = slices.Delete(row, predictedColumn, predictedColumn+1)
		}
		table.Rows = append(table.Rows, row)
	}
	if !s.Predicted {
		table.Columns = slices.Delete(table.Columns, predictedColumn, predictedColumn+1)
	}
	return table.Print(to)
}

func (s LambdaSummary) AppendJSON(dst []byte) []byte {
	return append(dst, wire.ListOf(s.Counts, func(c quadl.LambdaCount) wire.Value {
		first := wire.Null
		if c.Count > 0 {
			first = wire.Large(c.First)
		}
		return wire.Object{}.With("lambda", wire.Small(c.Lambda)).With("count", wire.Small(c.Count)).With("split", wire.Small(c.Split)).
			With("predicted", strconv.AppendFloat(nil, c.Predicted, 'g', -1, 64)).With("first", first).Value()
	})...)
}
