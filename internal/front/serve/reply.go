package serve

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/wire"
)

// noID is the id in the reply to a line whose own cannot be used.
var noID = wire.Null

// writeReply sends the line {"id":id,"key":content}. A short one takes one write, and a long one is not copied.
func writeReply(w *bufio.Writer, id wire.Value, key string, content ...wire.Value) error {
	// w keeps its first error for Flush.
	_, _ = w.WriteString(`{"id":` + string(id) + `,"` + key + `":`)
	for _, piece := range content {
		_, _ = w.Write(piece)
	}
	_, _ = w.WriteString("}\n")
	return w.Flush()
}

func failure(err error) wire.Object {
	return wire.Object{}.With("kind", wire.Text(errorKind(err))).With("message", wire.Text(respell(err.Error())))
}

// Refuse tells a client, in the one line that it gets, why there will be no Run.
func Refuse(out io.Writer, cause error) error {
	return errors.Join(cause, writeReply(bufio.NewWriter(out), noID, "error", failure(cause).Value()))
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

// respell puts a message of the library in the terms of a request: options.double_check, or twist.
func respell(message string) string {
	return fault.Respell(message, func(words []string) string {
		name := strings.Join(words, "_")
		if slices.Contains(tableArguments, name) {
			return name + " ="
		}
		if slices.ContainsFunc(catalog.Functions, func(f *catalog.Function) bool { return f.Index(name) >= 0 }) {
			return name
		}
		return "options." + name
	})
}
