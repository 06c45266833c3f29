package serve

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/wire"
)

const maxIDBytes = 100

type request struct {
	ID      wire.Value            `json:"id"`
	Op      string                `json:"op"`
	Args    []wire.Value          `json:"args"`
	Options map[string]wire.Value `json:"options"`
	Window  uint16                `json:"window"`
}

// parseRequest gives no request for a blank line or one without a usable id. A request that comes
// with an error has at least its id.
func parseRequest(line []byte) (*request, error) {
	line = bytes.TrimSpace(line)
	if len(line) == 0 {
		return nil, nil
	}
	const example = `{"id":1,"op":"L","args":[5,2]}`
	r := new(request)
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields() // a misspelt key would change the meaning of the value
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
		return r, fault.Input("%.80s", strings.Replace(err.Error(), "json: unknown field", "there is no key", 1))
	}
	return r, nil
}
