package batch

import (
	"slices"
	"strings"
	"unicode"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// preamble is what a Reader has learnt from the lines before the first row.
type preamble struct {
	started   bool    // whether the rows have begun
	refused   bool    // whether a line has been refused
	doubt     error   // why the order of the columns is unclear, unless a header follows
	commented *header // a comment that is the header if the first row fits it
	suspect   *Entry  // a line such as "Table 2": a title if a header follows, and a bad row if not
}

func titleNote(text string) string { return notation.Quote(text) + " is taken for a title" }

func (b *Reader) useHeader(h *header) {
	if b.suspect != nil {
		b.queue = append(b.queue, Entry{Line: b.suspect.Line, Note: b.suspect.Note})
	}
	b.header, b.commented, b.doubt, b.suspect = h, nil, nil, nil
}

func (b *Reader) refuseSuspect() {
	if b.suspect != nil {
		b.queue = append(b.queue, Entry{Line: b.suspect.Line, Err: b.suspect.Err})
		b.suspect, b.refused = nil, true
	}
}

// readPreamble takes a line before the first row that holds neither arguments nor a header, and
// reports whether it may be a title.
func (b *Reader) readPreamble(bad Entry, text string, r row) bool {
	switch {
	case strings.HasPrefix(strings.ToLower(strings.Trim(text, `"`)), "sep="), // Excel's hint
		strings.Trim(text, " \t-=+|:") == "": // a rule
	case b.header != nil:
		return false
	case isTitle(text):
		if b.columns.reversedIn(text) || b.columns.isHalfHeader(r) {
			b.doubtColumns(bad.Line, text)
		}
		b.refuseSuspect()
		b.queue = append(b.queue, Entry{Line: bad.Line, Note: titleNote(text)})
	case len(letterRuns(text)) > 0:
		if b.columns.isHalfHeader(r) {
			b.doubtColumns(bad.Line, text)
		}
		b.refuseSuspect()
		bad.Note = titleNote(text)
		b.suspect = &bad
	default:
		return false
	}
	return true
}

// readComment looks for a header in a comment, which is where NumPy and gnuplot put it.
func (b *Reader) readComment(number int, comment string) {
	comment = strings.TrimLeft(comment, `%#\/`)
	r, _ := splitRow(comment, 0)
	found, _ := b.columns.readHeader(r)
	switch {
	case found != nil && !found.others && (b.header == nil || b.header == b.commented):
		b.useHeader(found)
		b.commented = found
	case b.started || b.header != nil:
	default:
		if found != nil {
			b.commented = found
		}
		if b.columns.reversedIn(comment) {
			b.doubtColumns(number, comment)
		}
	}
}

func (b *Reader) doubtColumns(number int, text string) {
	b.doubt = fault.Input("line %d: %s leaves it unclear which columns are %s: put a header that names both, such as %q, before the first pair",
		number, notation.Quote(strings.TrimSpace(text)), b.columns.wanted(), strings.Join(b.columns.Names(), ","))
}

func letterRuns(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// isTitle reports whether a line cannot be a mistyped row: it has no digit, or it starts with a
// word and has another. A line with a bracket before a number may hold a list, and is none.
func isTitle(line string) bool {
	if !strings.ContainsFunc(line, unicode.IsDigit) {
		return true
	}
	if _, list, found := strings.Cut(line, "["); found && strings.Contains(list, ",") && strings.IndexFunc(strings.TrimLeft(list, "[( -\""), unicode.IsDigit) == 0 {
		return false
	}
	words := slices.DeleteFunc(letterRuns(line), func(word string) bool { return len(word) < 2 })
	return startsWithLetter(strings.TrimLeft(line, " \t\"'*=")) && len(words) >= 2
}

// order is the roles of the two columns where there is no header.
func (c *Columns) order() (first, second role) {
	if c.WeightFirst {
		return weight, subject
	}
	return subject, weight
}

// reversedIn reports whether a title or comment lists the two columns in the other order.
func (c *Columns) reversedIn(text string) bool {
	first, second := c.order()
	words := slices.DeleteFunc(letterRuns(text), func(word string) bool { return strings.EqualFold(word, "and") })
	for i := 1; i < len(words) && !c.WeightGiven; i++ {
		if c.roleOfWord(words[i-1]) == second && c.roleOfWord(words[i]) == first {
			return true
		}
	}
	return false
}

// isHalfHeader reports whether a row such as "k,N" or "D h" names one of two columns, beside others
// that we would have to guess at.
func (c *Columns) isHalfHeader(r row) bool {
	first, second := c.order()
	cells := r.filled()
	for i := 1; i < len(cells); i++ { // a sentence that was split at the comma of "D, k"
		before, after := strings.Fields(cells[i-1]), strings.Fields(cells[i])
		if words := slices.Concat(before, after); (len(words) > 3 || isProse(words)) && len(before)*len(after) > 0 &&
			c.roleOfCell(before[len(before)-1]) == first && c.roleOfCell(after[0]) == second {
			return false
		}
	}
	if c.WeightGiven || r.separator == ' ' && (len(cells) != 2 || c.roleOfCell(cells[0]) == first && len(cells[1]) > 3) {
		return false
	}
	return len(cells) > 1 && slices.ContainsFunc(cells, func(cell string) bool {
		role := c.roleOfCell(cell)
		return role == subject || role == weight || role == field && r.separator != ' '
	})
}
