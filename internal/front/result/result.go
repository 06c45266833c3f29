// Package result has the few kinds of result that functions give. Each kind writes itself in two
// ways: as the records that the command prints, and as the JSON that `query serve` sends.
package result

import (
	"io"

	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
)

// A Result is what a function gives for one set of arguments.
type Result interface {
	Kind() Kind
	// Print writes a record, or one for each item of a list.
	Print(to Record) error
	AppendJSON(dst []byte) []byte
}

// A Kind says what a front end must know of a type of Result before it has one.
type Kind struct {
	Name     string // as the op catalog gives it
	List     bool   // it prints any number of records, so their keys are never left out
	KeysOnly bool   // its records have no value
	Summary  bool   // it prints a table with its own columns and header
}

// A Record is where a result is printed, and what stands before it.
type Record struct {
	Job    job.Job // printing a long number is a stage that shows progress and can be cancelled
	Writer io.Writer
	Layout *notation.Layout
	Keys   []string // the arguments; the layout may have further keys, which the result supplies
}

// text prints a value that is text already.
func (to Record) text(value string) error {
	return to.write(to.Layout.AppendText(nil, value, to.Keys...))
}

func (to Record) write(records []byte) error {
	_, err := to.Writer.Write(records)
	return err
}
