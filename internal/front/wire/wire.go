// Package wire builds the JSON that `query serve` sends; see docs/serve.md. It writes the text
// directly, since a reply may hold millions of rows or one number of many megabytes.
package wire

import (
	"bytes"
	"encoding/json"
	"math/big"
	"strconv"
)

// A Value is JSON text.
type Value = json.RawMessage

// Null is JSON's null.
var Null = Value("null")

// Text is a string.
func Text(s string) Value {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // any string has an encoding
	return bytes.TrimSpace(b.Bytes())
}

// Bool is true or false.
func Bool(b bool) Value { return strconv.AppendBool(nil, b) }

// Small is an integer as a JSON number. Many readers round one that is beyond 2^53.
func Small[N int | int64](n N) Value { return strconv.AppendInt(nil, int64(n), 10) }

// Large is an integer that no reader may round, written as a Rational is.
func Large(n int64) Value { return AppendLarge(nil, n) }

// AppendLarge appends Large(n).
func AppendLarge(dst []byte, n int64) []byte {
	return append(appendHex(append(dst, '"'), big.NewInt(n)), '"')
}

// Rational is "-0x2/0x5" or "0x30". Hexadecimal takes linear time to write and to read, and with its
// prefix it cannot be mistaken for decimal.
func Rational(x *big.Rat) Value { return AppendRational(nil, x) }

// AppendRational appends Rational(x).
func AppendRational(dst []byte, x *big.Rat) []byte {
	dst = appendHex(append(dst, '"'), x.Num())
	if !x.IsInt() {
		dst = appendHex(append(dst, '/'), x.Denom())
	}
	return append(dst, '"')
}

// AppendInteger appends an integer of any size, as AppendRational would.
func AppendInteger(dst []byte, n *big.Int) []byte { return append(appendHex(append(dst, '"'), n), '"') }

func appendHex(dst []byte, n *big.Int) []byte {
	start := len(dst)
	dst = append(dst, "0x"...)
	if n.IsInt64() {
		dst = strconv.AppendInt(dst, n.Int64(), 16)
	} else {
		dst = n.Append(dst, 16)
	}
	if n.Sign() < 0 {
		copy(dst[start:], "-0x") // over "0x-"
	}
	return dst
}

// List is the list of the items.
func List(items ...Value) Value {
	return ListOf(items, func(item Value) Value { return item })
}

// ListOf is the list of encode(item) for each item.
func ListOf[T any](items []T, encode func(T) Value) Value {
	dst := Value("[")
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, encode(item)...)
	}
	return append(dst, ']')
}

// An Object is a JSON object that is being written. The zero value has no member.
type Object struct{ members []byte }

// With adds a member, whose key needs no escaping.
func (o Object) With(key string, content Value) Object {
	if len(o.members) > 0 {
		o.members = append(o.members, ',')
	}
	o.members = append(append(o.members, `"`+key+`":`...), content...)
	return o
}

// Value closes the object.
func (o Object) Value() Value { return o.AppendTo(nil) }

// AppendTo appends the object's Value.
func (o Object) AppendTo(dst []byte) []byte {
	return append(append(append(dst, '{'), o.members...), '}')
}
