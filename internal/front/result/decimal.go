package result

import "github.com/quadl/quadl/internal/front/wire"

// Decimal is the text of a correctly rounded number, real or complex.
type Decimal string

func (Decimal) Kind() Kind { return Kind{Name: "decimal"} }

func (x Decimal) Print(to Record) error { return to.text(string(x)) }

func (x Decimal) AppendJSON(dst []byte) []byte { return append(dst, wire.Text(string(x))...) }
