package batch

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// MaxLineLength is the most bytes of a line, in UTF-8. A list in brackets may be longer, but not
// one of its elements.
const MaxLineLength = 1 << 16

var errLongLine = errors.New("the line is longer than 65536 bytes, which only a list in brackets may be")

// lineReader decodes a stream and splits it at LF, CR or CRLF. It never waits for a byte beyond
// the end of the line that it returns.
type lineReader struct {
	in       *bufio.Reader
	unit     int64 // bytes of the stream for one ASCII character
	offset   int64 // in the stream; exact for ASCII text
	number   int   // of the line last returned
	afterCR  bool
	skipping bool // the rest of a line that was too long
	partial  bool // what was last returned is not the end of its line
	line     []byte
	rest     []byte // what has been read beyond that part
}

// newLineReader waits for the first bytes of r, which show its encoding.
func newLineReader(r io.Reader) (*lineReader, error) {
	in := bufio.NewReaderSize(r, MaxLineLength)
	head, err := in.Peek(4) // no line that needs an answer is shorter
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, magic := range []string{"PK\x03\x04", "\xd0\xcf\x11\xe0", "\x1f\x8b", "\x28\xb5\x2f\xfd", "SQLi", "%PDF"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return nil, fault.Input("the input is a workbook, an archive or another binary file: save it as CSV or plain text")
		}
	}
	wide, unit := wideEncoding(string(head))
	if wide != nil {
		in = bufio.NewReaderSize(wide.NewDecoder().Reader(in), MaxLineLength)
	}
	return &lineReader{in: in, unit: unit}, nil
}

// wideEncoding knows UTF-16 and UTF-32 by a byte-order mark or by the zero bytes of ASCII.
func wideEncoding(head string) (encoding.Encoding, int64) {
	head += "...."
	switch {
	case head[:4] == "\xff\xfe\x00\x00", head[1:4] == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case head[:4] == "\x00\x00\xfe\xff", head[:3] == "\x00\x00\x00":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM), 4
	case head[:2] == "\xff\xfe", head[1] == 0, head[3] == 0 && head[0] != 0 && head[2] != 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), 2
	case head[:2] == "\xfe\xff", head[0] == 0, head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), 2
	}
	return nil, 1
}

// ready reports whether more input has already arrived.
func (l *lineReader) ready() bool {
	waiting, _ := l.in.Peek(l.in.Buffered())
	return len(bytes.TrimLeft(waiting, "\r\n")) > 0
}

// skipRest drops what is left of a line that came in parts.
func (l *lineReader) skipRest() {
	if l.partial {
		l.skipping, l.partial, l.rest = true, false, nil
	}
}

// next returns a line with its symbols folded. A line over the limit comes in parts that end at a
// comma; if it has none, errLongLine comes as soon as the limit is passed.
func (l *lineReader) next() (string, error) {
	if l.partial {
		l.number--
	}
	l.line, l.rest, l.partial = append(l.line[:0], l.rest...), nil, false
	for {
		c, err := l.in.ReadByte()
		if errors.Is(err, io.EOF) && len(l.line) > 0 {
			c = '\n'
		} else if errors.Is(err, transform.ErrShortSrc) {
			return "", fault.Input("the input ends in the middle of a UTF-16 or UTF-32 character")
		} else if err != nil {
			return "", err
		}
		l.offset += l.unit
		afterCR := l.afterCR
		l.afterCR = c == '\r'
		switch {
		case c == '\n' && afterCR:
		case l.skipping:
			l.skipping = c != '\n' && c != '\r'
		case c == '\n', c == '\r':
			l.number++
			return decodeLine(l.line), nil
		case len(l.line) >= MaxLineLength:
			l.number++
			end := bytes.LastIndexByte(l.line, ',') + 1
			if end == 0 {
				l.skipping = true
				return "", errLongLine
			}
			l.rest, l.partial = append(l.line[end:], c), true
			return decodeLine(l.line[:end]), nil
		default:
			l.line = append(l.line, c)
			if c >= utf8.RuneSelf && l.cutUnicodeLineEnd() {
				l.number++
				return decodeLine(l.line), nil
			}
		}
	}
}

func (l *lineReader) cutUnicodeLineEnd() (found bool) {
	for _, end := range []string{"\u0085", "\u2028", "\u2029"} {
		l.line, found = bytes.CutSuffix(l.line, []byte(end))
		if found {
			break
		}
	}
	return found
}

// decodeLine reads what is not UTF-8 as Windows-1252. The Windows code pages agree on all that
// can be part of a number: digits, dashes, quotes and the no-break space.
func decodeLine(line []byte) string {
	if !utf8.Valid(line) {
		line, _ = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(line, []byte("\ufeff")))
	}
	return strings.TrimRight(notation.FoldSymbols(string(line)), "\x1a") // DOS ends a file with Ctrl-Z
}
