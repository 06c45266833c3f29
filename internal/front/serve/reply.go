package serve

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
)

// A value is JSON text.
type value = json.RawMessage

var (
	null = value("null")
	noID = null // in the reply to a line whose id cannot be used
)

// writeReply sends the line {"id":id,"key":content}. A short one takes one write, and a long one is not copied.
func writeReply(w *bufio.Writer, id value, key string, content ...value) error {
	// w keeps its first error for Flush.
	_, _ = w.WriteString(`{"id":` + string(id) + `,"` + key + `":`)
	for _, piece := range content {
		_, _ = w.Write(piece)
	}
	_, _ = w.WriteString("}\n")
	return w.Flush()
}

func failure(err error) value {
	return object(member{"kind", text(errorKind(err))}, member{"message", text(respell(err.Error()))})
}

// Refuse tells a client, in the one line that it gets, why there will be no Run.
func Refuse(out io.Writer, cause error) error {
	return errors.Join(cause, writeReply(bufio.NewWriter(out), noID, "error", failure(cause)))
}

func errorKind(err error) string {
	switch {
	case errors.Is(err, fault.ErrInput):
		return "input"
	case errors.Is(err, fault.ErrTooLong):
		return "too_long"
	case errors.Is(err, fault.ErrDatabase):
		return "database"
	case errors.Is(err, fault.ErrCheck):
		return "check"
	case errors.Is(err, context.Canceled):
		return "cancelled"
	}
	return "failure"
}

// respell puts a message of the library in the terms of a request: options.double_check.
func respell(message string) string {
	return fault.Respell(message, func(words []string) string {
		name := strings.Join(words, "_")
		if slices.Contains(rangeArguments, name) {
			return name + " ="
		}
		return "options." + name
	})
}

func text(s string) value {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // any string has an encoding
	return bytes.TrimSpace(b.Bytes())
}

// small is an integer that a 64-bit float holds, and so every reader of JSON.
func small[N int | int64 | uint64](n N) value { return strconv.AppendInt(nil, int64(n), 10) }

// large is an integer that may not be small, written as a rational is.
func large(n int64) value { return rational(new(big.Rat).SetInt64(n)) }

func rational(x *big.Rat) value { return appendRational(nil, x) }

// appendRational writes "-0x2/0x5" or "0x30". Hexadecimal takes linear time to write and to read,
// and with its prefix it cannot be mistaken for decimal.
func appendRational(dst []byte, x *big.Rat) []byte {
	dst = appendHex(append(dst, '"'), x.Num())
	if !x.IsInt() {
		dst = appendHex(append(dst, '/'), x.Denom())
	}
	return append(dst, '"')
}

func appendHex(dst []byte, n *big.Int) []byte {
	start := len(dst)
	if dst = append(dst, "0x"...); n.IsInt64() {
		dst = strconv.AppendInt(dst, n.Int64(), 16)
	} else {
		dst = n.Append(dst, 16)
	}
	if n.Sign() < 0 {
		copy(dst[start:], "-0x") // over "0x-"
	}
	return dst
}

// appendCyclotomic grows dst only once, since the text may take much of the memory allowed.
func appendCyclotomic(dst []byte, x quadl.Cyclotomic) []byte {
	size := 64
	for _, c := range x.Coefficients {
		size += (c.Num().BitLen()+c.Denom().BitLen())/4 + len(`"-0x0/0x0",`)
	}
	dst = fmt.Appendf(slices.Grow(dst, size), `{"order":%d,"coefficients":[`, x.Order)
	for i, c := range x.Coefficients {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendRational(dst, c)
	}
	return append(dst, "]}"...)
}

func list(items ...value) value {
	dst := value("[")
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, item...)
	}
	return append(dst, ']')
}

// listOf is the list of item(0), …, item(count−1).
func listOf(count int, item func(i int) value) value {
	values := make([]value, count)
	for i := range values {
		values[i] = item(i)
	}
	return list(values...)
}

type member struct {
	key     string
	content value
}

func object(members ...member) value {
	dst := value("{")
	for i, m := range members {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(append(dst, `"`+m.key+`":`...), m.content...)
	}
	return append(dst, '}')
}
