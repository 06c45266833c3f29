package batch

import (
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// download is what is known of a file from the LMFDB. Each format names its columns in its own way:
//
//	CSV                          =HYPERLINK("…", "label"),=HYPERLINK("…", "disc")    as the first row
//	Text                         #    [Label, Discriminant]                          in a comment
//	GP, Sage, Magma, GAP, Oscar  columns = ["label", "disc"]                         and in such a comment
//
// In the five languages the rows are a list called data, with code before and after it.
type download struct {
	announced bool // a comment has said where the file is from, so the titles are still to come
	begun     bool // its columns or its first record have been read
	ended     bool // its list has closed, so code follows
	noted     bool // the user has been told that the code is passed over
}

// readTitles takes the comments that open a download, and reports whether this comment is one.
func (b *Reader) readTitles(line int, comment string) bool {
	if strings.Contains(comment, "downloaded from the LMFDB") {
		b.download = download{announced: true}
		return true
	}
	titles := recordCells(strings.TrimSpace(comment))
	if !b.download.announced || titles == nil || !startsWithLetter(titles[0]) {
		return false
	}
	b.nameColumns(line, row{titles, '\t'})
	return true
}

// readKeys takes the list that a download assigns to columns, and reports whether it holds names.
func (b *Reader) readKeys(line int, list string) bool {
	keys := recordCells(strings.TrimRight(list, " \t;"))
	if keys == nil || !every(keys, isIdentifier) {
		return false
	}
	b.nameColumns(line, row{keys, ','})
	return true
}

// linkedKeys reads the header of a CSV download, and gives nil for any other row.
func linkedKeys(cells []string) (keys []string) {
	linked := false
	for _, cell := range cells {
		if call, found := strings.CutPrefix(cell, "=HYPERLINK"); found {
			if arguments := recordCells(call); len(arguments) == 2 {
				cell, linked = arguments[1], true
			}
		}
		keys = append(keys, cell)
	}
	if !linked {
		return nil
	}
	return keys
}

// nameColumns takes names that are known to be those of the columns. If an argument is not among
// them, no row is answered until other names come.
func (b *Reader) nameColumns(line int, names row) {
	b.download = download{begun: b.single()}
	h, err := b.readHeader(names)
	if h != nil {
		b.useHeader(h)
		return
	}
	if err == nil {
		advice := "add a column that names it"
		if !b.single() {
			advice = b.flagAdvice()
		}
		err = fault.Input("the columns %s give no %s: %s", notation.Quote(strings.Join(names.cells, ", ")), b.rowName(), advice)
	}
	b.header, b.commented, b.doubt = nil, nil, fault.Input("line %d: %w", line, err)
}

// bracketedRow splits a line of a Text or CSV download whose first cell is in brackets, such as
// [6, -1, 1]<TAB>-23, and reports whether the line is one. It must not be taken for a list of rows.
func (b *Reader) bracketedRow(content string) (row, bool) {
	h := b.header
	if h == nil || b.list != nil || !strings.ContainsAny(content, openers) {
		return row{}, false
	}
	if len(h.roles) == 1 {
		cell := unquote(content)
		return row{[]string{cell}, h.separator}, (h.roles[0] == polynomial || h.roles[0] == conreyLabels) && integerList(cell) != nil
	}
	cells, _ := splitAt(content, h.separator)
	return row{cells, h.separator}, len(cells) == len(h.roles) && recordCells(cells[0]) != nil
}

// readFieldRecord reads a record of the older downloads, which may name no columns, such as
// ["2.0.31.1", x^2 - x + 8, -31, 1, [3]], and reports whether the cells are one. The first cell names
// a field. The others must describe that field: if any is a number or a field, one must be the same.
func (b *Reader) readFieldRecord(line int, cells []string) bool {
	if !b.holds(Discriminant) || len(cells) <= len(b.inRow) || !notation.IsField(cells[0]) {
		return false
	}
	parse := b.columns[b.subject].Parse
	field, err := parse(cells[0])
	var others []notation.Argument
	for _, cell := range cells[1:] {
		if other, err := parse(cell); err == nil {
			others = append(others, other)
		}
	}
	if err == nil && others != nil && !slices.ContainsFunc(others, func(other notation.Argument) bool { return sameSubject(field, other) }) {
		return false
	}
	if !b.single() {
		err = fault.Input("this record of a field is no %s: %s", b.rowName(), b.flagAdvice())
	}
	arguments := make([]notation.Argument, len(b.columns))
	arguments[b.subject] = field
	b.download.begun = true
	b.add(Entry{Line: line, Arguments: arguments, Err: err})
	return true
}

// readCode passes over the declaration of x and the code after the list, and reports whether the
// line is such.
func (b *Reader) readCode(line int, content string) bool {
	mentions := func(text string) bool { return strings.Contains(content, text) }
	beforeRows := b.download.begun && !b.started && startsWithLetter(content)
	if mentions("=") && (beforeRows || slices.ContainsFunc([]string{"polygen(", "PolynomialRing(", "polynomial_ring(", "QQ[", "ZZ["}, mentions)) {
		return true
	}
	_, unsigned := notation.CutSign(strings.TrimSpace(content))
	if !b.download.ended || unsigned != "" && notation.AllDigits(unsigned[:1]) || notation.IsField(content) {
		return false
	}
	if !b.download.noted {
		b.download.noted = true
		b.queue = append(b.queue, Entry{Line: line, Note: "the code after the list is passed over"})
	}
	return true
}
