package table

import (
	"fmt"
	"strings"
)

// A refusal is a row that a single query would refuse.
type refusal struct {
	pair
	cause error
}

// refusals is the rows that were left out.
type refusals struct {
	count int
	names []string // of the first few
	cause error    // of the first
}

func (f *refusals) add(row refusal) {
	if f.count++; f.count == 1 {
		f.cause = row.cause
	}
	if len(f.names) < 8 {
		f.names = append(f.names, fmt.Sprintf("(%d, %d)", row.d, row.k))
	}
}

func (f *refusals) err() error {
	switch {
	case f.count == 0:
		return nil
	case f.count == 1:
		return fmt.Errorf("the row (D, k) = %s was left out: %w", f.names[0], f.cause)
	case f.count > len(f.names):
		f.names = append(f.names, "…")
	}
	return fmt.Errorf("%d rows were left out, at (D, k) = %s; for the first, %w", f.count, strings.Join(f.names, ", "), f.cause)
}
