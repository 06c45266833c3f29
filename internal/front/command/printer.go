package command

import (
	"io"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A printer is the catalog.Encoder of the command: it writes a function's records in one format.
type printer struct {
	function *catalog.Function
	format   notation.Format
	several  bool  // it prints a range or a list
	shown    []int // the places of the arguments that are keys
	layout   *notation.Layout
}

// newPrinter takes the names of the keys from the arguments of the request.
func newPrinter(f *catalog.Function, format notation.Format, a catalog.Arguments, several bool) *printer {
	p := &printer{function: f, format: format, several: several, shown: f.Shown(several)}
	p.layout = p.layoutFor(a)
	return p
}

func (p *printer) layoutFor(a catalog.Arguments) *notation.Layout {
	var keys []notation.Key
	for _, i := range p.shown {
		keys = append(keys, p.function.Parameters[i].KeyOf(a[i]))
	}
	keys = append(keys, p.function.Columns...)
	kind := p.function.Kind()
	switch {
	case kind.KeysOnly:
		return p.format.KeysOnly(keys...)
	case kind.List || p.several:
		return p.format.Layout(keys...)
	}
	return p.format.Layout(keys...).Alone()
}

func (p *printer) header() []byte {
	if p.function.Kind().Summary {
		return nil
	}
	return p.layout.AppendHeader(nil)
}

func (p *printer) Write(j job.Job, w io.Writer, a catalog.Arguments, r result.Result) error {
	to := result.Record{Job: j, Writer: w, Layout: p.layout, Keys: make([]string, len(p.shown))}
	for key, i := range p.shown {
		to.Keys[key] = a[i].String()
	}
	if slices.ContainsFunc(a, func(argument notation.Argument) bool { return argument.Name != "" }) {
		to.Layout = p.layoutFor(a) // a list may mix fields that have names with fields that have a D
	}
	return r.Print(to)
}

func (p *printer) Append(dst []byte, first, second int64, value *big.Rat) []byte {
	return p.layout.AppendRecord(dst, value, first, second)
}

func (p *printer) Frame(k int64) *catalog.Frame {
	before, between, after := p.layout.Around(k)
	return &catalog.Frame{Before: before, Between: between, After: after, AppendKey: bigmath.AppendInt, Format: &p.format}
}
