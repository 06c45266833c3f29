package serve

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

const maxIDBytes = 100

type request struct {
	ID      value   `json:"id"`
	Op      string  `json:"op"`
	Args    []value `json:"args"`
	Options options `json:"options"`
	Window  uint16  `json:"window"`
}

// options are those of the Go API, with the shard of a table.
type options struct {
	Field       bool   `json:"field"`
	Imprimitive bool   `json:"imprimitive"`
	Primitive   bool   `json:"primitive"`
	Bernoulli   bool   `json:"bernoulli"`
	Mod         value  `json:"mod"`
	Method      string `json:"method"`
	Level       value  `json:"level"`
	Kernel      string `json:"kernel"`
	Threads     int    `json:"threads"`
	DoubleCheck bool   `json:"double_check"`
	Force       bool   `json:"force"`
	Digits      int    `json:"digits"`
	Explain     bool   `json:"explain"`
	Progress    bool   `json:"progress"`
	Shard       int    `json:"shard"`
	Shards      int    `json:"shards"`
}

// parseRequest gives no request for a blank line or one without a usable id. A request that comes
// with an error has at least its id.
func parseRequest(line []byte) (*request, error) {
	if line = bytes.TrimSpace(line); len(line) == 0 {
		return nil, nil
	}
	const example = `{"id":1,"op":"L","args":[5,2]}`
	r := new(request)
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields() // a misspelt option would change the meaning of the value
	err := decoder.Decode(r)
	var mistyped *json.UnmarshalTypeError
	switch {
	case decoder.InputOffset() < int64(len(line)) || line[0] != '{' || !utf8.Valid(line):
		return nil, fault.Input("a request is one JSON object on one line, such as %s", example)
	case len(r.ID) == 0 || len(r.ID) > maxIDBytes || !strings.Contains(`"-0123456789`, string(r.ID[:1])):
		return nil, fault.Input("a request needs an id, a number or a string of up to %d bytes, as in %s", maxIDBytes, example)
	case errors.As(err, &mistyped):
		return r, fault.Input("%s cannot take this %.40s", mistyped.Field, mistyped.Value)
	case err != nil:
		return r, fault.Input("%.80s", strings.Replace(err.Error(), "json: unknown field", "there is no key or option", 1))
	}
	return r, nil
}

// resolve leaves Explain and Progress to the call, and all validation to the Go API.
func (o options) resolve() (opts quadl.Options, err error) {
	opts = quadl.Options{
		Field: o.Field, Imprimitive: o.Imprimitive, Primitive: o.Primitive, Bernoulli: o.Bernoulli,
		Method: o.Method, Kernel: o.Kernel, Threads: o.Threads, DoubleCheck: o.DoubleCheck, Force: o.Force, Digits: o.Digits,
	}
	if given(o.Level) {
		if opts.Level, err = scalar(o.Level); err != nil {
			return opts, fmt.Errorf("options.level: %w", err)
		}
	}
	if given(o.Mod) {
		if opts.Mod, err = integer(o.Mod); err != nil {
			return opts, fmt.Errorf("options.mod: %w", err)
		}
	}
	return opts, nil
}

func given(v value) bool { return len(v) > 0 && !bytes.Equal(v, null) }

// scalar is an integer or a string, as it would be typed on the command line.
func scalar(v value) (s string, err error) {
	if v[0] != '"' {
		if len(bytes.Trim(v, "-0123456789")) > 0 { // a float may have been rounded
			return "", fault.Input("expected an integer or a string, but got %.40s", v)
		}
		return string(v), nil
	}
	if n, ok := hexadecimal(v); ok && n.BitLen() <= notation.MaxNumberBits {
		return n.String(), nil
	}
	err = json.Unmarshal(v, &s)
	return s, err
}

// hexadecimal reads "0x1f" or "-0x1f", with its quotes.
func hexadecimal(v value) (*big.Int, bool) {
	if !bytes.HasPrefix(v, []byte(`"0x`)) && !bytes.HasPrefix(v, []byte(`"-0x`)) {
		return nil, false
	}
	return new(big.Int).SetString(string(v[1:len(v)-1]), 0)
}

func integer(v value) (*big.Int, error) {
	if n, ok := hexadecimal(v); ok {
		return n, nil
	}
	s, err := scalar(v)
	if err != nil {
		return nil, err
	}
	return notation.ParseInt(s)
}
