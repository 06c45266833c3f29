package batch

import (
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// A list is a bracket that is open. It is read an element at a time, so it may have any length. An
// element is a record, which is brackets around the cells of one row, or else a scalar:
//
//	[[5, 2], [8, 2]]   two records, so two rows
//	[5, 8]             two scalars: two rows if a row holds D alone, and otherwise one row
//	[5, 2; 8, 2]       a matrix: scalars, with a semicolon after each row
type list struct {
	line   int  // where it opened
	named  bool // by an assignment
	matrix bool

	nesting
	element []byte   // the text since the last comma
	start   int      // the line on which the element starts
	broken  bool     // a line has ended after the element, so a comma or a closing bracket must follow
	scalars []string // the cells of the present row so far
}

// readList reads the content of a line if a list is open or opens there, and reports whether it did.
func (b *Reader) readList(content string) (taken bool, err error) {
	if b.list == nil && !strings.ContainsAny(content, openers) {
		return false, nil
	}
	content = plainBrackets(content)
	number := b.lines.number
	if next := strings.TrimLeft(content, " \t"); b.list != nil && b.list.broken && next != "" && !strings.ContainsAny(next[:1], ",;"+closers) {
		b.refuse(b.list.start, "the list that opens on line %d lacks a comma or its closing bracket here", b.list.line)
		b.list = nil
	}
	name := ""
	if b.list == nil {
		var found bool
		name, content, found = cutListOpening(content)
		if name == "columns" && b.readKeys(number, content) {
			return true, nil
		}
		if !found || b.download.ended && name != "data" {
			return false, nil
		}
		// GP reads on past the end of a line within braces, which are then no list of their own.
		if strings.TrimSpace(content) == "{[" || b.download.begun && strings.HasPrefix(content, "{[") {
			content = content[1:]
		}
		// A record of a field, copied without the list around it, is one row and no list of rows.
		if name == "" && b.readFieldRecord(number, recordCells(strings.TrimRight(content, " \t,;\\"))) {
			return true, nil
		}
	}
	return true, b.readListLine(content, name != "")
}

// readListLine reads the part of a line that holds lists: it may end one, and open others.
func (b *Reader) readListLine(content string, named bool) (err error) {
	number := b.lines.number
	content, continued := strings.CutSuffix(strings.TrimRight(content, " \t"), `\`) // even within a number
	for i := 0; i < len(content) && err == nil; i++ {
		c := content[i]
		switch {
		case b.list != nil:
			err = b.readListByte(c)
		case strings.IndexByte(openers, c) >= 0:
			first, _, _ := strings.Cut(content[i:], "]")
			b.list = &list{line: number, named: named, matrix: c == '[' && strings.Contains(first, ";")}
			b.download.ended = false
		case !isListPadding(c):
			b.refuse(number, "%s follows the end of a list", notation.Quote(content[i:]))
			b.lines.skipRest()
			return nil
		}
	}
	if l := b.list; l != nil && !continued && !b.lines.partial && len(l.element) > 0 {
		l.element, l.broken = append(l.element, ' '), l.depth == 0
	}
	return err
}

// readListByte adds a byte to the element, or ends the element at a comma, a semicolon or the list's end.
func (b *Reader) readListByte(c byte) error {
	l := b.list
	closes := strings.IndexByte(closers, c) >= 0
	outside := l.step(c)
	if !outside || c != ',' && c != ';' && !closes {
		if len(l.element) == 0 {
			l.start = b.lines.number
		}
		if len(l.element) > 0 || c != ' ' && c != '\t' {
			l.element = append(l.element, c)
		}
		if len(l.element) > MaxLineLength {
			return fault.Input("line %d: an element of the list is longer than %d bytes, or lacks its closing bracket", l.start, MaxLineLength)
		}
		return nil
	}
	element := strings.TrimSpace(string(l.element))
	l.element, l.broken = l.element[:0], false
	err := b.readElement(element, c == ';' || closes)
	if closes {
		b.list, b.download.ended = nil, b.download.begun
	}
	return err
}

// readElement takes an element, which may be empty, and the row that it ends.
func (b *Reader) readElement(element string, endsRow bool) error {
	l := b.list
	cells := recordCells(element)
	switch {
	case element == "":
	case cells == nil && (l.matrix || !b.single()), cells != nil && len(l.scalars) > 0: // one cell of a row
		l.scalars = append(l.scalars, unquote(element))
		if len(l.scalars) > maxScalars {
			return b.flatList(l.line)
		}
	case cells == nil: // a scalar that is a whole row
		return b.readRecord(element, []string{unquote(element)})
	case b.header != nil && len(b.header.roles) == len(cells), !b.readFieldRecord(l.start, cells):
		return b.readRecord(element, cells)
	}
	if !endsRow || len(l.scalars) == 0 {
		return nil
	}
	cells, l.scalars = l.scalars, nil
	if l.named && !l.matrix { // discs = [5, 8] is not the pair D = 5, k = 8
		return b.flatList(l.line)
	}
	return b.readRecord(strings.Join(cells, ", "), cells)
}

// maxScalars is more than the columns of any row.
const maxScalars = 100

// readRecord takes the cells of one row of a list.
func (b *Reader) readRecord(text string, cells []string) error {
	if len(cells) == 1 && !b.single() { // GP prints a row of a matrix as [5 2]
		r, err := splitRow(cells[0], 0)
		return b.readRow(b.list.start, text, r, err)
	}
	for _, cell := range cells {
		// NumPy prints [-23 -84] for two numbers, which GP would read as one difference.
		if words := joinOperators(strings.Fields(cell)); len(words) > 1 && !notation.IsField(cell) && notation.IsInteger(words[0]) && notation.IsInteger(words[1]) {
			b.refuse(b.list.start, "%s may be one number or several: put commas between the elements of a list", notation.Quote(cell))
			return nil
		}
	}
	return b.readRow(b.list.start, text, row{cells: cells, separator: ','}, nil)
}

func (b *Reader) flatList(line int) error {
	return fault.Input("line %d: the list is flat, and a %s needs brackets of its own: %s", line, b.rowName(), b.flagAdvice())
}
