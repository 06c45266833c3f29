package serve

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/wire"
)

// This file turns JSON into the text that the command line would be given. The catalog reads that.

func given(v wire.Value) bool { return len(v) > 0 && !bytes.Equal(v, wire.Null) }

// maxDecimalBits is the size of the numbers whose decimal digits fit notation.MaxNumberLength.
const maxDecimalBits = 3 * notation.MaxNumberLength

// scalar is an integer or a string, as it would be typed on the command line.
func scalar(v wire.Value) (text string, err error) {
	if v[0] != '"' {
		if len(bytes.Trim(v, "-0123456789")) > 0 { // a float may have been rounded
			return "", fault.Input("expected an integer or a string, but got %.40s", v)
		}
		return string(v), nil
	}
	if bytes.IndexByte(v, '\\') < 0 {
		text = string(v[1 : len(v)-1])
	} else if err := json.Unmarshal(v, &text); err != nil {
		return "", err
	}
	if n, isHexadecimal := notation.ParseHexadecimal(text); isHexadecimal && n.BitLen() <= maxDecimalBits {
		return n.String(), nil
	}
	return text, nil
}

// argumentText is scalar, or a list of Conrey labels where the parameter takes one.
func argumentText(p catalog.Parameter, v wire.Value) (string, error) {
	if v[0] != '[' || p.ListFlag == "" {
		return scalar(v)
	}
	var labels []string
	if json.Unmarshal(v, &labels) != nil || len(labels) == 0 {
		return "", fault.Input(`a list holds one Conrey label or more, each a string such as "7.2"`)
	}
	return "[" + strings.Join(labels, ",") + "]", nil
}

func readArgument(p catalog.Parameter, s catalog.Settings, v wire.Value) (notation.Argument, error) {
	text, err := argumentText(p, v)
	if err != nil {
		return notation.Argument{}, fmt.Errorf("%s: %w", p.Name, err)
	}
	return p.Read(s, p.Name, text)
}

// readEnds reads a range that is given as two args.
func readEnds(p catalog.Parameter, s catalog.Settings, first, last wire.Value) (notation.Argument, error) {
	var ends [2]int64
	for i, v := range [...]wire.Value{first, last} {
		a, err := readArgument(p, s, v)
		if err == nil && (!a.IsInteger() || a.IsRange) {
			err = fault.Input("%s: %.40s cannot end a range: its ends are integers of size 10^18 at most", p.Name, v)
		}
		if err != nil {
			return a, err
		}
		ends[i] = a.N
	}
	return notation.RangeArgument(ends[0], ends[1]), nil
}

// A signature says which parameter of a function each of the args gives. A name that stands twice in a
// row is a range, given by its two ends.
type signature []string

// signatureOf is the parameters in their order. The range of a summary takes two args.
func signatureOf(f *catalog.Function) (names signature) {
	for _, p := range f.Parameters {
		if p.Whole {
			names = append(names, p.Name)
		}
		names = append(names, p.Name)
	}
	return names
}

// read gives the arguments of f. Those with a default may be null, or left out at the end.
func (names signature) read(op string, f *catalog.Function, s catalog.Settings, values []wire.Value) (a catalog.Arguments, err error) {
	isRequired := func(name string) bool { return f.Parameters[f.Index(name)].Default == nil }
	if len(values) > len(names) || slices.ContainsFunc(names[len(values):], isRequired) {
		return nil, wrongCount(op, names.describe(), values)
	}
	a = make(catalog.Arguments, len(f.Parameters))
	for i := 0; i < len(values) && err == nil; i++ {
		place := f.Index(names[i])
		p := f.Parameters[place]
		switch {
		case names.startsRange(i):
			a[place], err = readEnds(p, s, values[i], values[i+1])
			i++
		case given(values[i]) || p.Default == nil:
			a[place], err = readArgument(p, s, values[i])
		}
	}
	return a, err
}

func (names signature) startsRange(i int) bool { return i+1 < len(names) && names[i+1] == names[i] }

// describe names the args for people: "first D", "last D", "p".
func (names signature) describe() []string {
	described := slices.Clone(names)
	for i, name := range names {
		if names.startsRange(i) {
			described[i], described[i+1] = "first "+name, "last "+name
		}
	}
	return described
}

func wrongCount(op string, names []string, values []wire.Value) error {
	return fault.Input("%s takes the args [%s], but got %d", op, strings.Join(names, ", "), len(values))
}
