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
	doubt     error   // why the columns are unclear; it ends the input at the first row, unless a header comes first
	commented *header // a comment that is the header if the first row has as many cells
	suspect   *Entry  // a line such as "Table 2": a title if a header follows, and a bad row if not
}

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
	isExcelHint := strings.HasPrefix(strings.ToLower(strings.Trim(text, `"`)), "sep=")
	isRule := strings.Trim(text, " \t-=+|:") == ""
	if isExcelHint || isRule {
		return true
	}
	title := isTitle(text)
	if b.header != nil || !title && len(letterRuns(text)) == 0 {
		return false
	}
	if b.isHalfHeader(r) || title && b.listsOutOfOrder(text) {
		b.doubtColumns(bad.Line, text)
	}
	b.refuseSuspect()
	bad.Note = notation.Quote(text) + " is taken for a title"
	if title {
		b.queue = append(b.queue, Entry{Line: bad.Line, Note: bad.Note})
	} else {
		b.suspect = &bad
	}
	return true
}

// readComment looks for a header in a comment, which is where NumPy and gnuplot put it.
func (b *Reader) readComment(line int, comment string) {
	comment = strings.TrimLeft(comment, `%#\/`)
	if b.readTitles(line, comment) {
		return
	}
	r, _ := splitRow(comment, 0)
	found, _ := b.readHeader(r)
	switch {
	case found != nil && !found.wide && (b.header == nil && !b.download.begun || b.header != nil && b.header == b.commented):
		b.useHeader(found)
		b.commented = found
	case b.started || b.header != nil || b.download.begun:
	default:
		if found != nil {
			b.commented = found
		}
		if b.listsOutOfOrder(comment) {
			b.doubtColumns(line, comment)
		}
	}
}

func (b *Reader) doubtColumns(line int, text string) {
	b.doubt = fault.Input("line %d: %s leaves it unclear which columns are %s: put a header that names them, such as %q, before the first row",
		line, notation.Quote(strings.TrimSpace(text)), b.names(" and "), b.names(","))
}

func letterRuns(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

func startsWithLetter(text string) bool { return strings.IndexFunc(text, unicode.IsLetter) == 0 }

// isTitle reports whether a line cannot be a mistyped row: it has no digit, or it starts with a
// word and has another. A line with a bracket before a number may hold a list, and is no title.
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

// position is where the named column stands in a row without a header, or −1.
func (s *schema) position(name string) int { return slices.Index(s.inRow, s.roleOf(name)) }

// listsOutOfOrder reports whether a title or comment names two columns in the wrong order, as
// "List of k and D" does.
func (s *schema) listsOutOfOrder(text string) bool {
	words := slices.DeleteFunc(letterRuns(text), func(word string) bool { return strings.EqualFold(word, "and") })
	for i := 1; i < len(words); i++ {
		if second := s.position(words[i]); second >= 0 && second < s.position(words[i-1]) {
			return true
		}
	}
	return false
}

// isHalfHeader reports whether a row such as "k,N" or "D h" names some of the columns, and leaves us
// to guess at the others.
func (s *schema) isHalfHeader(r row) bool {
	cells := r.filled()
	if s.single() || len(cells) < 2 {
		return false
	}
	// Words between blanks are a title, unless they are as many as the columns; so is "D values".
	if r.separator == ' ' && (len(cells) != len(s.inRow) || s.position(cells[0]) == 0 && len(cells[1]) > 3) {
		return false
	}
	for i := 1; i < len(cells); i++ { // a sentence that was split at the comma of "D, k" is a title
		before, after := strings.Fields(cells[i-1]), strings.Fields(cells[i])
		if words := slices.Concat(before, after); (len(words) > 3 || isProse(words)) && len(before)*len(after) > 0 &&
			s.position(before[len(before)-1]) == 0 && s.position(after[0]) == 1 {
			return false
		}
	}
	return slices.ContainsFunc(cells, func(cell string) bool {
		return s.position(cell) >= 0 || namesSubject(s.roleOf(cell)) && (r.separator != ' ' || s.holds(Character))
	})
}

// namesSize reports whether the only column is headed |D| or −D, as in tables of imaginary fields.
func (s *schema) namesSize(line string) bool {
	name := strings.ToLower(strings.Trim(line, " \t\"$,;"))
	for _, affixes := range [...][2]string{{"|", "|"}, {"-", ""}, {"abs(", ")"}, {"abs", ""}, {"abs_", ""}, {"", "_abs"}} {
		rest, hasPrefix := strings.CutPrefix(name, affixes[0])
		if rest, hasSuffix := strings.CutSuffix(rest, affixes[1]); hasPrefix && hasSuffix && s.columns[s.subject].isNamed(rest) {
			return s.single() && s.holds(Discriminant)
		}
	}
	return false
}
