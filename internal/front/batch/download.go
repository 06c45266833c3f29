package batch

import (
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// download is what is known of a file of fields from the LMFDB. Such a file declares x, assigns to
// data a list with a record for each field, and may end with code.
type download struct {
	records bool // a field's record has been read
	ended   bool // and its list has closed
	noted   bool // the user knows that the code is passed over
}

// readFieldRecord reads a record such as ["2.0.31.1", x^2 - x + 8, -31, 1, [3]], and reports whether
// the cells are one. The first names a field. That the others describe it, and are no further
// arguments, shows in one that names the same field, or in none that is a number or a field.
func (b *Reader) readFieldRecord(line int, cells []string) bool {
	subject := b.columns.Subject
	if !subject.fields || len(cells) <= b.columns.width() || !notation.IsField(cells[0]) {
		return false
	}
	entry := Entry{Line: line}
	entry.Err = subject.Parse(cells[0], &entry.Arguments)
	confirmed, contradicted := false, false
	for _, cell := range cells[1:] {
		var other Arguments
		if subject.Parse(cell, &other) == nil {
			same := entry.Err == nil && sameField(entry.Arguments, other)
			confirmed, contradicted = confirmed || same, contradicted || !same
		}
	}
	// A field of higher degree confirms nothing; its record shows by the class group's brackets.
	hasGroup := slices.ContainsFunc(cells, func(cell string) bool { return strings.HasPrefix(cell, "[") })
	if contradicted && !confirmed && (entry.Err == nil || !hasGroup) || entry.Err != nil && !hasGroup {
		return false
	}
	b.download.records = true
	if !b.columns.WeightGiven {
		entry.Err = fault.Input("this record of a field has no %s: give --%[1]s", b.columns.Weight.Name)
	}
	b.add(entry)
	return true
}

// readCode passes over the declaration of x and the code after the list, and reports whether the
// line is such.
func (b *Reader) readCode(line int, content string) bool {
	if strings.Contains(content, "=") && (strings.Contains(content, "polygen(") ||
		strings.Contains(content, "PolynomialRing(") || strings.Contains(content, "QQ[")) {
		return true
	}
	if !b.download.ended {
		return false
	}
	if _, unsigned := notation.CutSign(strings.TrimSpace(content)); unsigned != "" && notation.AllDigits(unsigned[:1]) || notation.IsField(content) {
		return false
	}
	if !b.download.noted {
		b.download.noted = true
		b.queue = append(b.queue, Entry{Line: line, Note: "the code after the list of fields is passed over"})
	}
	return true
}
