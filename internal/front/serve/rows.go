package serve

import (
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/front/wire"
	"github.com/quadl/quadl/internal/job"
)

// A stream is an op that sends rows. Its result is null.
type stream func(c *call, k catalog.Call, args []wire.Value) error

// The ops after the first four are ranges of one function, each with its own order of args and of keys.
var streams = map[string]stream{
	"many":        many,
	"run":         run,
	"range":       anyRange,
	"arrays":      arrays,
	"table":       rangeOf(catalog.L, signature{"k", "k", "D", "D"}, 0, 1),
	"zeta_table":  rangeOf(catalog.Zeta, signature{"k", "k", "D", "D"}, 0, 1),
	"cohen_table": rangeOf(catalog.Cohen, signature{"k", "k", "n", "n"}, 1, 0),
	"lambdas":     rangeOf(catalog.Lambda, signature{"D", "D", "p", "twist"}, 0),
	"chars": func(c *call, k catalog.Call, args []wire.Value) error {
		k.Zeros = true
		return rangeOf(catalog.Char, signature{"label", "k", "k"}, 0, 1)(c, k, args)
	},
}

// tableArguments are the fields of a quadl.Range, as the library's messages name them.
var tableArguments = []string{"k_from", "k_to", "from", "to"}

// anyRange answers the function that its first arg names, at args that may be ranges.
func anyRange(c *call, k catalog.Call, args []wire.Value) error {
	name, _ := firstName(args)
	f := catalog.Find(name)
	if f == nil || f.Kind().Summary {
		return fault.Input(`range takes a function that is no summary, and then its args, as in ["L","5..100",2]; %.40q is none`, name)
	}
	return rangeOf(f, signatureOf(f), f.Shown(true)...)(c, k, args[1:])
}

// rangeOf is the op for a range of f. Its rows hold the arguments at the given places, and the result.
func rangeOf(f *catalog.Function, names signature, keys ...int) stream {
	return func(c *call, k catalog.Call, args []wire.Value) error {
		a, err := c.readArguments(f, names, k, args)
		if err != nil {
			return err
		}
		encoder := newRowEncoder(f, keys)
		k.Encoder = encoder
		return c.answerRange(f, k, a, encoder)
	}
}

// readArguments reads the args of f, once its options are known to apply.
func (c *call) readArguments(f *catalog.Function, names signature, k catalog.Call, args []wire.Value) (catalog.Arguments, error) {
	if err := c.options.refuseUnless(f); err != nil {
		return nil, err
	}
	return names.read(c.Op, f, k.Settings, args)
}

// answerRange writes the rows of a range by k.Encoder. keys writes the args of a row that is refused.
func (c *call) answerRange(f *catalog.Function, k catalog.Call, a catalog.Arguments, keys *rowEncoder) error {
	var first error
	refused := 0
	k.ListsLeftOut = c.options.skipRefused
	k.Refuse = func(t catalog.Task, cause error) error {
		if c.options.skipRefused {
			return c.writeRefusal(failure(cause).With("args", append(keys.appendKeys(nil, t.Arguments), ']')))
		}
		refused++
		if first == nil {
			first = fmt.Errorf("%s: %w", t.Name(), cause)
		}
		return nil
	}
	if err := f.Answer(k, a); err != nil || first == nil {
		return err
	}
	return fmt.Errorf("%w; rows left out: %d", first, refused)
}

// writeRefusal sends the row that stands in for a refused one.
func (c *call) writeRefusal(refusal wire.Object) error {
	_, err := c.Write(append(wire.Object{}.With("refused", refusal.Value()).Value(), ','))
	return err
}

// A rowEncoder is the catalog.Encoder of serve. It writes [key,…,result] and a comma.
type rowEncoder struct {
	keys     []int  // the places of the arguments that a row holds
	isWeight []bool // by place
	isCount  bool   // the result is a JSON number
}

func newRowEncoder(f *catalog.Function, keys []int) *rowEncoder {
	e := &rowEncoder{keys: keys, isCount: f.Kind() == result.Count(0).Kind()}
	for _, p := range f.Parameters {
		e.isWeight = append(e.isWeight, p.IsWeight)
	}
	return e
}

func (e *rowEncoder) Write(_ job.Job, w io.Writer, a catalog.Arguments, r result.Result) error {
	_, err := w.Write(append(r.AppendJSON(append(e.appendKeys(nil, a), ',')), "],"...))
	return err
}

// appendKeys opens a row.
func (e *rowEncoder) appendKeys(dst []byte, a catalog.Arguments) []byte {
	separator := byte('[')
	for _, place := range e.keys {
		dst, separator = e.appendKey(append(dst, separator), place, a[place]), ','
	}
	return dst
}

func (e *rowEncoder) appendKey(dst []byte, place int, a notation.Argument) []byte {
	switch {
	case !a.Given:
		return append(dst, wire.Null...)
	case a.IsInteger():
		return e.appendInteger(dst, place, a.N)
	case a.Wide != nil:
		return wire.AppendRational(dst, a.Wide)
	}
	return append(dst, wire.Text(a.String())...)
}

func (e *rowEncoder) appendInteger(dst []byte, place int, n int64) []byte {
	if e.isWeight[place] {
		return strconv.AppendInt(dst, n, 10)
	}
	return wire.AppendLarge(dst, n)
}

func (e *rowEncoder) Append(dst []byte, first, second int64, value *big.Rat) []byte {
	dst = append(dst, '[')
	for _, place := range e.keys {
		dst = append(e.appendInteger(dst, place, [...]int64{first, second}[place]), ',')
	}
	return append(appendValue(dst, value, e.isCount), "],"...)
}

// appendValue appends the value of a table's row, as its result.Count or result.Rational would.
func appendValue(dst []byte, value *big.Rat, isCount bool) []byte {
	if isCount {
		return strconv.AppendInt(dst, value.Num().Int64(), 10)
	}
	return wire.AppendRational(dst, value)
}

func (e *rowEncoder) Frame(k int64) *catalog.Frame {
	return &catalog.Frame{Before: fmt.Sprintf("[%d,", k), Between: ",", After: "],", AppendKey: wire.AppendLarge}
}
