package serve

import (
	"context"
	"fmt"
	"io"
	"iter"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/front/notation"
)

// An operation is what the op of a request names.
type operation struct {
	names    []string // of its arguments
	optional int      // so many of the last may be null or left out
	streams  bool     // it sends rows, and its result is null
	run      func(*arguments) (value, error)
}

var operations = map[string]operation{
	"hello":          {names: []string{"protocol"}, run: hello},
	"database":       {run: database},
	"L":              {names: []string{"D", "k"}, run: quadraticL},
	"zeta":           {names: []string{"field", "k"}, run: zeta},
	"cohen":          {names: []string{"k", "n"}, run: cohen},
	"positive_L":     {names: []string{"D", "k"}, run: positiveL},
	"positive_zeta":  {names: []string{"field", "k"}, run: positiveZeta},
	"hminus":         {names: []string{"n"}, run: hminus},
	"char":           {names: []string{"label", "k"}, run: character},
	"conrey":         {names: []string{"characters"}, run: conrey},
	"chars":          {names: []string{"characters", "k_from", "k_to"}, streams: true, run: characters},
	"table":          table((*quadl.Evaluator).WriteTable),
	"zeta_table":     table((*quadl.Evaluator).WriteZetaTable),
	"cohen_table":    table((*quadl.Evaluator).WriteCohenTable),
	"coeffs":         {names: []string{"k", "N", "e"}, optional: 1, run: coefficients},
	"lambda":         {names: []string{"D", "p", "twist"}, optional: 1, run: lambda},
	"lambdas":        {names: []string{"from", "to", "p", "twist"}, optional: 1, streams: true, run: lambdas},
	"lambda_summary": {names: []string{"from", "to", "p", "twist"}, optional: 1, run: lambdaSummary},
	"padic":          {names: []string{"D", "p", "s", "twist", "prec"}, optional: 2, run: padic},
}

func findOperation(name string) (operation, error) {
	op, found := operations[name]
	if !found {
		return op, fault.Input("there is no op %.40q: choose among %s, many, more and cancel",
			name, strings.Join(slices.Sorted(maps.Keys(operations)), ", "))
	}
	return op, nil
}

func (op operation) apply(ctx context.Context, name string, c *call, opts quadl.Options, values []value) (value, error) {
	if len(values) > len(op.names) || len(values) < len(op.names)-op.optional {
		return nil, fault.Input("%s takes the args [%s], but got %d", name, strings.Join(op.names, ", "), len(values))
	}
	if name != "table" && (c.Options.Shard != 0 || c.Options.Shards != 0) {
		return nil, fault.Input("only a table of L has Range.Shards")
	}
	return op.run(&arguments{call: c, ctx: ctx, opts: opts, names: op.names, values: values})
}

func stream[Row quadl.CharacterRow | quadl.LambdaRow](c *call, rows iter.Seq2[Row, error], encode func(Row) value) (value, error) {
	for row, err := range rows {
		if err == nil {
			err = c.writeRow(encode(row))
		}
		if err != nil {
			return nil, err
		}
	}
	return null, nil
}

func hello(a *arguments) (value, error) {
	if wanted := a.integer("protocol"); wanted != protocol {
		a.fail(fault.Input("query %s speaks protocol %d, not %d: install the command and its client from one release", a.version, protocol, wanted))
	}
	return object(member{"protocol", small(protocol)}, member{"version", text(a.version)}), a.err
}

func database(a *arguments) (value, error) {
	db, err := a.evaluator.Database()
	if db == nil {
		return null, err
	}
	systems := listOf(len(db.Systems), func(i int) value {
		return list(small(db.Systems[i].K), text(db.Systems[i].N), small(db.Systems[i].E))
	})
	return object(member{"path", text(db.Path)}, member{"version", small(db.Version)},
		member{"systems", systems}, member{"bytes", small(db.Bytes)}), nil
}

func rationalResult(x *big.Rat, err error) (value, error) {
	if err != nil {
		return nil, err
	}
	return rational(x), nil
}

func quadraticL(a *arguments) (value, error) {
	d, k := a.bigDiscriminant("D"), a.weight("k")
	if a.err != nil {
		return nil, a.err
	}
	return rationalResult(a.evaluator.LBig(a.ctx, d, k, a.opts))
}

func zeta(a *arguments) (value, error) {
	field, isAbelian := a.abelianField("field")
	k := a.weight("k")
	if isAbelian && a.err == nil {
		return rationalResult(a.evaluator.AbelianZeta(a.ctx, field, k, a.opts))
	}
	d := a.discriminant("field")
	if a.err != nil {
		return nil, a.err
	}
	return rationalResult(a.evaluator.Zeta(a.ctx, d, k, a.opts))
}

func cohen(a *arguments) (value, error) {
	k, n := a.weight("k"), a.integer("n")
	if a.err != nil {
		return nil, a.err
	}
	return rationalResult(a.evaluator.Cohen(a.ctx, k, n, a.opts))
}

func positiveResult(x quadl.Positive, err error) (value, error) {
	if err != nil {
		return nil, err
	}
	rounded := null
	if x.Rounded != nil {
		rounded = rational(x.Rounded)
	}
	return object(member{"rational", rational(x.Rational)}, member{"pi_power", small(x.PiPower)},
		member{"radicand", large(int64(x.Radicand))}, member{"rounded", rounded}), nil
}

func positiveL(a *arguments) (value, error) {
	d, k := a.discriminant("D"), a.weight("k")
	if a.err != nil {
		return nil, a.err
	}
	return positiveResult(a.evaluator.PositiveL(a.ctx, d, k, a.opts))
}

func positiveZeta(a *arguments) (value, error) {
	field, isAbelian := a.abelianField("field")
	k := a.weight("k")
	if isAbelian && a.err == nil {
		return positiveResult(a.evaluator.PositiveAbelianZeta(a.ctx, field, k, a.opts))
	}
	d := a.discriminant("field")
	if a.err != nil {
		return nil, a.err
	}
	return positiveResult(a.evaluator.PositiveZeta(a.ctx, d, k, a.opts))
}

func hminus(a *arguments) (value, error) {
	n := a.integer("n")
	if n < 1 {
		a.fail(fault.Input("n must be at least 1, not %d", n))
		return nil, a.err
	}
	h, err := a.evaluator.HMinus(a.ctx, uint64(n), a.opts)
	if err != nil {
		return nil, err
	}
	return rational(new(big.Rat).SetInt(h)), nil
}

func character(a *arguments) (value, error) {
	q, n, err := notation.ParseLabel(a.text("label"))
	a.fail(err)
	k := a.weight("k")
	if a.err != nil {
		return nil, a.err
	}
	x, err := a.evaluator.Character(a.ctx, q, n, k, a.opts)
	return appendCyclotomic(nil, x), err
}

func conrey(a *arguments) (value, error) {
	q, indices := a.characters("characters")
	return listOf(len(indices), func(i int) value { return text(quadl.Label{Modulus: q, Index: indices[i]}.String()) }), a.err
}

func characters(a *arguments) (value, error) {
	kFrom, kTo := a.weight("k_from"), a.weight("k_to")
	q, indices := a.characters("characters")
	if a.err != nil {
		return nil, a.err
	}
	return stream(a.call, a.evaluator.Characters(a.ctx, q, indices, kFrom, kTo, a.opts), func(row quadl.CharacterRow) value {
		return append(appendCyclotomic(fmt.Appendf(nil, `["%v",%d,`, row.Label, row.K), row.Value), ']')
	})
}

var rangeArguments = []string{"k_from", "k_to", "from", "to"}

// A tableWriter is a method such as Evaluator.WriteTable.
type tableWriter func(*quadl.Evaluator, context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error

func table(write tableWriter) operation {
	run := func(a *arguments) (value, error) {
		r := quadl.Range{
			KFrom: a.weight("k_from"), KTo: a.weight("k_to"), From: a.discriminant("from"), To: a.discriminant("to"),
			Shard: a.Options.Shard, Shards: a.Options.Shards,
		}
		if a.err != nil {
			return nil, a.err
		}
		return null, write(a.evaluator, a.ctx, a.call, r, a.opts, appendRow)
	}
	return operation{names: rangeArguments, streams: true, run: run}
}

func appendRow(dst []byte, row quadl.Row) []byte {
	dst = appendHex(append(dst, `["`...), big.NewInt(row.D))
	dst = strconv.AppendInt(append(dst, `",`...), int64(row.K), 10)
	return append(appendRational(append(dst, ','), row.Value), "],"...)
}

func coefficients(a *arguments) (value, error) {
	system := quadl.System{K: a.weight("k"), N: a.text("N"), E: int(a.integerOr("e", 0))}
	if level, err := notation.ParseLevel(system.N); err == nil && (forms.Family{N: level}).HasE() && system.K%2 == 1 && !given(a.raw("e")) {
		a.fail(fault.Input("N = %v has a family for each e = (D/2): give e as -1, 0 or 1", level))
	}
	if a.err != nil {
		return nil, a.err
	}
	c, err := a.evaluator.Coefficients(a.ctx, system, a.opts)
	return listOf(len(c), func(i int) value { return list(small(c[i].J), rational(c[i].Value)) }), err
}
