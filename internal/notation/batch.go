package notation

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/quadl/quadl/internal/fault"
)

// Entry is what a line of a batch holds: a pair, a fault, or a title that was passed over.
type Entry struct {
	Line  int
	D     int64
	K     int
	Err   error  // a fault.Input
	Title string // quoted for a message
}

// BatchReader reads pairs D, k from text in the forms that docs/query.md lists. It streams: a pair
// is returned as soon as its line has ended.
type BatchReader struct {
	source io.Reader
	lines  *lineReader
	header *header
	queue  []Entry
	preamble
}

// NewBatchReader reads from r, in any encoding that it knows.
func NewBatchReader(r io.Reader) *BatchReader { return &BatchReader{source: r} }

// Offset is about how many bytes of the input lie before the next line.
func (b *BatchReader) Offset() int64 {
	if b.lines == nil {
		return 0
	}
	return b.lines.offset
}

// Next returns the next entry, or io.EOF. Any other error means that the rest cannot be read.
func (b *BatchReader) Next() (Entry, error) {
	if b.lines == nil {
		var err error
		if b.lines, err = newLineReader(b.source); err != nil {
			return Entry{}, err
		}
	}
	for len(b.queue) == 0 {
		if b.suspect != nil && !b.lines.ready() { // a program may be waiting for the verdict
			b.convictSuspect()
		} else if err := b.readLine(); err != nil {
			return Entry{}, err
		}
	}
	entry := b.queue[0]
	b.queue = b.queue[1:]
	return entry, nil
}

func (b *BatchReader) readLine() error {
	line, err := b.lines.next()
	number := b.lines.number
	switch {
	case errors.Is(err, errLongLine):
		b.convictSuspect()
		b.queue = append(b.queue, Entry{Line: number, Err: fault.Input("%w", err)})
		return nil
	case errors.Is(err, io.EOF) && !b.started && b.header == nil && b.titles > 0:
		return fault.Input("the input has text, but no pair D, k")
	case err != nil:
		return err
	}
	content, comment := cutComment(line)
	if strings.Trim(content, " \t,;|\"'[]") == "" || strings.HasPrefix(content, "```") {
		b.readComment(number, comment)
		return nil
	}
	pairs := bracketed(content)
	if pairs == nil {
		r, err := b.split(content, line)
		return b.readRow(number, content, r, err)
	}
	for _, pair := range pairs {
		r, err := splitRow(pair, ',')
		if err := b.readRow(number, pair, r, err); err != nil {
			return err
		}
	}
	return nil
}

// split splits the content of a line, allowing for what other columns may hold.
func (b *BatchReader) split(content, line string) (row, error) {
	if b.header == nil || !b.header.others {
		r, err := splitRow(content, 0)
		if err != nil || len(r.cells) != 1 {
			return r, err
		}
		// A spreadsheet that had whole lines in one column quotes them.
		if _, unsigned := cutSign(r.cells[0]); isGrouped(strings.Split(strings.ReplaceAll(unsigned, " ", ","), ",")) {
			return r, nil
		}
		return splitRow(r.cells[0], 0)
	}
	r, err := splitRow(content, b.header.separator)
	if err == nil && len(r.cells) > max(b.header.d, b.header.k) {
		return r, nil
	}
	r, err = splitRow(line, b.header.separator) // what looked like a comment is part of a cell
	for errors.Is(err, errOpenQuote) && len(line) < MaxLineLength {
		more, readErr := b.lines.next() // a quoted cell may hold line ends
		if readErr != nil {
			break
		}
		if line += " " + more; strings.Contains(more, `"`) {
			r, err = splitRow(line, b.header.separator)
		}
	}
	if err != nil {
		err = fmt.Errorf("%w by line %d", err, b.lines.number)
	}
	return r, err
}

func (b *BatchReader) readRow(number int, text string, r row, splitErr error) error {
	entry := Entry{Line: number}
	if splitErr != nil {
		entry.Err = fault.Input("%w", splitErr)
	} else {
		if !b.started && b.commented != nil && b.commented.width == len(r.cells) {
			b.header, b.doubt = b.commented, nil
		}
		entry.D, entry.K, entry.Err = b.readPair(r)
	}
	if entry.Err != nil {
		if found, err := readHeader(r); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		} else if found != nil {
			b.useHeader(found)
			return nil
		}
		if !b.started && b.readPreamble(entry, text, r) {
			return nil
		}
	}
	if b.doubt != nil {
		return b.doubt
	}
	b.convictSuspect()
	b.started = true
	b.queue = append(b.queue, entry)
	return nil
}

func (b *BatchReader) readPair(r row) (d int64, k int, err error) {
	dCell, kCell, err := b.header.pick(r)
	if err != nil {
		return 0, 0, err
	}
	if dCell, err = plainNumber(dCell, r.separator); err != nil {
		return 0, 0, err
	}
	if kCell, err = plainNumber(kCell, r.separator); err != nil {
		return 0, 0, err
	}
	if d, err = ParseDiscriminant("D", dCell); err != nil {
		return 0, 0, err
	}
	k, err = ParseWeight(kCell)
	return d, k, err
}
