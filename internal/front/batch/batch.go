// Package batch reads the lists that `query batch` answers, as people and programs write them: plain
// columns, a spreadsheet's export, a list of GP, Python or Magma, a download from the LMFDB.
// docs/lists.md has the forms. Text with two readings is refused, never guessed at.
//
// The input passes through these steps:
//
//	lines.go     bytes, in any encoding, to lines
//	comments.go  a line to its content and its comment
//	list.go      brackets to rows, however they are spread over lines; or else
//	cells.go     one line to a row, which is a slice of cells
//	header.go    a row to arguments, by the names in a header or else by position
//	subject.go   the check that the other cells of a row agree with its discriminant or character
//
// preamble.go tells titles from bad rows, and download.go knows the LMFDB's files.
package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// An Entry is a row of arguments, a row that is refused, or text that was passed over.
type Entry struct {
	Line      int
	Arguments []notation.Argument // one for each column, zero where the row has none; the caller's to keep
	Err       error               // a fault.Input
	Note      string              // what was passed over, and why
}

// A Reader streams: it returns a row as soon as its line has ended, in bounded memory.
type Reader struct {
	schema
	source   io.Reader
	lines    *lineReader
	comments comments
	header   *header // nil while none has been read
	list     *list   // the list in brackets that is open, or nil
	download download
	queue    []Entry // read, and not yet returned
	preamble
}

// NewReader reads rows of the given columns from r, in any encoding that it knows.
// The columns are in the order of a row without a header, and one at least is InRow.
func NewReader(columns []Column, r io.Reader) *Reader {
	return &Reader{schema: newSchema(columns), source: r}
}

// Offset is about how many bytes of the input lie before the next line.
func (b *Reader) Offset() int64 {
	if b.lines == nil {
		return 0
	}
	return b.lines.offset
}

// Next returns the next entry, or io.EOF. Any other error means that the rest cannot be read.
func (b *Reader) Next() (Entry, error) {
	if b.lines == nil {
		var err error
		if b.lines, err = newLineReader(b.source); err != nil {
			return Entry{}, err
		}
	}
	for len(b.queue) == 0 {
		if b.suspect != nil && !b.lines.ready() { // a program may be waiting for the answer to that line
			b.refuseSuspect()
		} else if err := b.readLine(); err != nil {
			return Entry{}, err
		}
	}
	entry := b.queue[0]
	if len(b.queue) == 1 {
		b.queue = b.queue[:0] // keeps its room for the next line
	} else {
		b.queue = b.queue[1:]
	}
	return entry, nil
}

// refuse reports a row that cannot be read, and goes on.
func (b *Reader) refuse(line int, format string, args ...any) {
	b.refuseSuspect()
	b.refused = true
	b.queue = append(b.queue, Entry{Line: line, Err: fault.Input(format, args...)})
}

// readLine reads one line, and queues its entries, if it has any.
func (b *Reader) readLine() error {
	line, err := b.lines.next()
	number := b.lines.number
	switch {
	case errors.Is(err, errLongLine):
		b.refuse(number, "%w", err)
		b.list = nil
		return nil
	case errors.Is(err, io.EOF):
		return b.finish()
	case err != nil:
		return err
	}
	content, comment, err := b.comments.cut(line, number)
	if err != nil {
		b.refuse(number, "%w", err)
		b.list = nil
		return nil
	}
	if comment != "" {
		b.lines.skipRest()
	}
	if r, found := b.bracketedRow(content); found && !b.download.ended && !b.lines.partial {
		return b.readRow(number, content, r, nil)
	}
	if taken, err := b.readList(content); taken || err != nil {
		return err
	}
	switch {
	case b.lines.partial:
		b.lines.skipRest()
		b.refuse(number, "%w", errLongLine)
	case strings.Trim(content, " \t,;|\"'[]") == "" || strings.HasPrefix(content, "```"):
		b.readComment(number, comment)
	case !b.readCode(number, content):
		r, err := b.split(content, line)
		return b.readRow(number, content, r, err)
	}
	return nil
}

// finish gives io.EOF, unless something is still open or the input held nothing to answer.
func (b *Reader) finish() error {
	switch {
	case b.comments.openSince > 0:
		return fault.Input("the comment /* on line %d is not closed", b.comments.openSince)
	case b.list != nil:
		return fault.Input("the list that opens on line %d is not closed: the input may be cut short", b.list.line)
	case !b.started && !b.refused && b.lines.offset > 0:
		return cmp.Or(b.doubt, NoRows(b.columns))
	}
	return io.EOF
}

// split makes a row of a line's content, which is the line without its comment. Below a header with
// further columns, a cell may hold any text, so the whole line and the next ones may be needed.
func (b *Reader) split(content, line string) (row, error) {
	if b.header == nil || !b.header.wide {
		r, err := splitRow(content, 0)
		if err != nil || len(r.cells) != 1 {
			return r, err
		}
		// A spreadsheet that had whole lines in one column quotes them, so the one cell is split again,
		// unless it is a number such as "1,000,001" or the header of a download.
		_, unsigned := notation.CutSign(r.cells[0])
		if isGrouped(strings.Split(strings.ReplaceAll(unsigned, " ", ","), ",")) || linkedKeys(r.cells) != nil {
			return r, nil
		}
		return splitRow(r.cells[0], 0)
	}
	r, err := splitRow(content, b.header.separator)
	if err == nil && len(r.cells) > b.header.last() {
		return r, nil
	}
	r, err = splitRow(line, b.header.separator) // what looked like a comment is part of a cell
	for errors.Is(err, errOpenQuote) && len(line) < MaxLineLength {
		more, readErr := b.lines.next() // a quoted cell may hold line ends
		if readErr != nil {
			break
		}
		line += " " + more
		if strings.Contains(more, `"`) {
			r, err = splitRow(line, b.header.separator)
		}
	}
	if err != nil {
		err = fmt.Errorf("%w by line %d", err, b.lines.number)
	}
	return r, err
}

// readRow takes a row for arguments if it can, else for a header, else for a title or a fault.
func (b *Reader) readRow(line int, text string, r row, splitErr error) error {
	if !b.started && b.commented != nil && len(b.commented.roles) == len(r.cells) {
		b.header, b.doubt = b.commented, nil
	}
	entry := Entry{Line: line}
	if splitErr != nil {
		entry.Err = fault.Input("%w", splitErr)
	} else {
		entry.Arguments, entry.Err = b.readArguments(b.header, r)
	}
	if entry.Err != nil {
		if taken, err := b.readNames(line, text, r); taken || err != nil {
			return err
		}
		if !b.started && !b.download.begun && b.list == nil && b.readPreamble(entry, text, r) {
			return nil
		}
	}
	if b.doubt != nil {
		return b.doubt
	}
	b.add(entry)
	return nil
}

// readNames takes a row that names the columns, and reports whether it does.
func (b *Reader) readNames(line int, text string, r row) (bool, error) {
	if keys := linkedKeys(r.cells); keys != nil {
		b.nameColumns(line, row{keys, r.separator})
		return true, nil
	}
	if b.namesSize(text) {
		return false, fault.Input("line %d: the column %s is not D itself: give each D with its sign, below the header D", line, notation.Quote(text))
	}
	h, err := b.readHeader(r)
	if err != nil {
		return false, fmt.Errorf("line %d: %w", line, err)
	}
	if h != nil {
		b.useHeader(h)
	}
	return h != nil, nil
}

func (b *Reader) add(entry Entry) {
	b.refuseSuspect()
	b.started, b.download.announced = true, false
	b.queue = append(b.queue, entry)
}
