package serve

import (
	"maps"
	"slices"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/wire"
)

// An operation answers the op of a request. It computes with k, which within the op many is not the
// whole request's.
type operation func(c *call, k catalog.Call, args []wire.Value) (wire.Value, error)

// Each function of the catalog is an op of its name. These are the other ops with one result; rows.go
// has those that stream.
var otherOperations = map[string]operation{"hello": hello, "database": database, "conrey": conrey, "catalog": describeCatalog}

// findOperation returns an op that has one result, or nil.
func findOperation(name string, o options) (operation, error) {
	f := catalog.Find(name)
	if f == nil {
		return otherOperations[name], nil
	}
	names := signatureOf(f)
	return func(_ *call, k catalog.Call, args []wire.Value) (wire.Value, error) {
		a, err := names.read(name, f, k.Settings, args)
		if err != nil {
			return nil, err
		}
		if a.IsSeveral() && !f.Kind().Summary {
			return nil, fault.Input("%s names several values, and the op %s has one result: use the op range", f.Describe(a), name)
		}
		r, err := f.Compute(k, a)
		if err != nil {
			return nil, err
		}
		return r.AppendJSON(nil), nil
	}, o.refuseUnless(f)
}

func unknownOperation(name string) error {
	var names []string
	for _, f := range catalog.Functions {
		names = append(names, f.Name)
	}
	names = slices.Concat(names, slices.Sorted(maps.Keys(otherOperations)), slices.Sorted(maps.Keys(streams)))
	return fault.Input("there is no op %.40q: choose among %s, more and cancel", name, strings.Join(names, ", "))
}

// onlyText is the one arg of an op.
func onlyText(op, name string, args []wire.Value) (string, error) {
	if len(args) != 1 {
		return "", wrongCount(op, []string{name}, args)
	}
	return scalar(args[0])
}

func hello(c *call, _ catalog.Call, args []wire.Value) (wire.Value, error) {
	text, err := onlyText("hello", "protocol", args)
	if err != nil {
		return nil, err
	}
	wanted, err := notation.ParseInteger("protocol", text)
	if err == nil && wanted != protocol {
		err = fault.Input("query %s speaks protocol %d, not %d: install the command and its client from one release", c.version, protocol, wanted)
	}
	return wire.Object{}.With("protocol", wire.Small(protocol)).With("version", wire.Text(c.version)).Value(), err
}

func database(c *call, _ catalog.Call, args []wire.Value) (wire.Value, error) {
	if len(args) > 0 {
		return nil, wrongCount("database", nil, args)
	}
	db, err := c.evaluator.Database()
	if db == nil {
		return wire.Null, err
	}
	systems := wire.ListOf(db.Systems, func(s quadl.System) wire.Value { return wire.List(wire.Small(s.K), wire.Text(s.N), wire.Small(s.E)) })
	return wire.Object{}.With("path", wire.Text(db.Path)).With("version", wire.Small(db.Version)).
		With("systems", systems).With("bytes", wire.Small(db.Bytes)).Value(), nil
}

func conrey(_ *call, k catalog.Call, args []wire.Value) (wire.Value, error) {
	text, err := onlyText("conrey", "characters", args)
	if err != nil {
		return nil, err
	}
	chi, err := notation.ParseCharacters(text)
	if err != nil {
		return nil, err
	}
	indices, err := catalog.ConreyIndices(k.Ctx, chi)
	return wire.ListOf(indices, func(n uint64) wire.Value { return wire.Text(quadl.Label{Modulus: chi.Modulus, Index: n}.String()) }), err
}

func describeCatalog(_ *call, _ catalog.Call, args []wire.Value) (wire.Value, error) {
	if len(args) > 0 {
		return nil, wrongCount("catalog", nil, args)
	}
	return wire.ListOf(catalog.Functions, func(f *catalog.Function) wire.Value {
		parameters := wire.ListOf(f.Parameters, func(p catalog.Parameter) wire.Value {
			return wire.Object{}.With("name", wire.Text(p.Name)).With("optional", wire.Bool(p.Default != nil)).
				With("key", wire.Bool(p.Shown != catalog.Never)).With("whole", wire.Bool(p.Whole)).Value()
		})
		names := wire.ListOf(f.Options, func(option *catalog.Option) wire.Value { return wire.Text(optionName(option)) })
		return wire.Object{}.With("name", wire.Text(f.Name)).With("parameters", parameters).With("options", names).
			With("result", wire.Text(f.Kind().Name)).Value()
	}), nil
}
