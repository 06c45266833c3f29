package table

import (
	"fmt"
	"strings"
)

// namedRows is how many of the rows that were left out an error names.
const namedRows = 8

// A refusal is a row that a single query would refuse.
type refusal struct {
	pair
	cause error
}

// refusals is the rows that were left out. Every table notes them here, in its own order.
type refusals struct {
	count int
	names []string // of the first few
	cause error    // of the first
}

// leaveOut tells the caller of a row that has no value, or keeps it for the error that ends the table.
func (r *run) leaveOut(row refusal) {
	if r.table.LeftOut != nil {
		r.table.LeftOut(Row{D: row.d, K: row.k}, row.cause)
		return
	}
	f := &r.refused
	f.count++
	if f.count == 1 {
		f.cause = row.cause
	}
	if f.count > namedRows {
		return
	}
	name := fmt.Sprintf("(%d, %d)", row.d, row.k)
	if r.table.Of == Cohen {
		name = fmt.Sprintf("(%d, %d)", row.k, row.d)
	}
	f.names = append(f.names, name)
}

// leftOutError names the first rows that were left out and counts them all. It is nil if there are none.
func (r *run) leftOutError() error {
	f, arguments := r.refused, "(D, k)"
	if r.table.Of == Cohen {
		arguments = "(k, n)"
	}
	switch {
	case f.count == 0:
		return nil
	case f.count == 1:
		return fmt.Errorf("the row %s = %s was left out: %w", arguments, f.names[0], f.cause)
	case f.count > namedRows:
		f.names = append(f.names, "…")
	}
	return fmt.Errorf("%d rows were left out, at %s = %s; for the first, %w", f.count, arguments, strings.Join(f.names, ", "), f.cause)
}
