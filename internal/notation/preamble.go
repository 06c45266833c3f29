package notation

import (
	"strings"

	"github.com/quadl/quadl/internal/fault"
)

// preamble is what a BatchReader has learnt from the lines before the first pair.
type preamble struct {
	started   bool // whether the pairs have begun
	titles    int
	doubt     error   // why the columns cannot be guessed, unless a header follows
	commented *header // a comment that is the header if the first row fits it
	suspect   *Entry  // a line that is a title if a header follows, and bad if not
}

func (b *BatchReader) useHeader(h *header) {
	if b.suspect != nil {
		b.queue = append(b.queue, Entry{Line: b.suspect.Line, Title: b.suspect.Title})
	}
	b.header, b.commented, b.doubt, b.suspect = h, nil, nil, nil
}

func (b *BatchReader) convictSuspect() {
	if b.suspect != nil {
		b.queue = append(b.queue, Entry{Line: b.suspect.Line, Err: b.suspect.Err})
		b.suspect = nil
	}
}

// readPreamble takes a line before the first pair that is neither a pair nor a header, and reports
// whether it may be a title.
func (b *BatchReader) readPreamble(bad Entry, text string, r row) bool {
	switch {
	case strings.HasPrefix(strings.ToLower(strings.Trim(text, `"`)), "sep="), // Excel's hint
		strings.Trim(text, " \t-=+|:") == "": // a rule
	case b.header != nil:
		return false
	case isTitle(text):
		if putsWeightFirst(text) || isHalfHeader(r) {
			b.doubtColumns(bad.Line, text)
		}
		b.titles++
		b.convictSuspect()
		b.queue = append(b.queue, Entry{Line: bad.Line, Title: quote(text)})
	case len(letterRuns(text)) > 0:
		if isHalfHeader(r) {
			b.doubtColumns(bad.Line, text)
		}
		b.convictSuspect()
		bad.Title = quote(text)
		b.suspect = &bad
	default:
		return false
	}
	return true
}

// readComment looks for a header in a comment, which is where NumPy and gnuplot put it.
func (b *BatchReader) readComment(number int, comment string) {
	r, _ := splitRow(comment, 0)
	found, _ := readHeader(r)
	switch {
	case found != nil && !found.others && (b.header == nil || b.header == b.commented):
		b.useHeader(found)
		b.commented = found
	case b.started || b.header != nil:
	default:
		if found != nil {
			b.commented = found
		}
		if putsWeightFirst(comment) {
			b.doubtColumns(number, comment)
		}
	}
}

func (b *BatchReader) doubtColumns(number int, text string) {
	b.doubt = fault.Input("line %d: %s leaves it unclear which columns are D and k: "+
		"put a header that names both, such as \"D k\" or \"k,D\", before the first pair", number, quote(strings.TrimSpace(text)))
}
