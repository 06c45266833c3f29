package batch

import (
	"strings"
	"unicode"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// Magma's tuples are <5, 2>.
const openers, closers = "[({<", "])}>"

// A list is a bracket that is open. It is read an element at a time, so it may have any length. An
// element is a scalar, or a record: brackets around the cells of one row.
type list struct {
	line   int  // where it opened
	named  bool // by an assignment
	matrix bool // GP's [5, 2; 8, 2], whose rows end at semicolons

	nesting
	element []byte   // the text since the last comma
	start   int      // the line of its first character
	broken  bool     // a line has ended after it
	scalars []string // those of the present row, if a row has several
}

// nesting follows brackets and quotation marks, a byte at a time.
type nesting struct {
	depth  int
	quoted bool
}

// step reports whether c is a byte outside all brackets and quotes, or closes a bracket too many.
func (n *nesting) step(c byte) (outside bool) {
	switch {
	case c == '"':
		n.quoted = !n.quoted
	case n.quoted:
	case strings.IndexByte(openers, c) >= 0:
		n.depth++
	case n.depth > 0 && strings.IndexByte(closers, c) >= 0:
		n.depth--
	default:
		return n.depth == 0
	}
	return false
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
		if name == "columns" {
			if keys := recordCells(strings.TrimRight(content, " \t;")); keys != nil && every(keys, isIdentifier) {
				b.nameColumns(number, row{keys, ','})
				return true, nil
			}
		}
		if !found || b.download.ended && name != "data" {
			return false, nil
		}
		// GP reads on past the end of a line within braces, which are then no list of their own.
		if strings.TrimSpace(content) == "{[" || b.download.begun && strings.HasPrefix(content, "{[") {
			content = content[1:]
		}
		if name == "" && b.readFieldRecord(number, recordCells(strings.TrimRight(content, " \t,;\\"))) {
			return true, nil
		}
	}
	content, continued := strings.CutSuffix(strings.TrimRight(content, " \t"), `\`)
	for i := 0; i < len(content) && err == nil; i++ {
		switch c := content[i]; {
		case b.list != nil:
			err = b.readListByte(c)
		case strings.IndexByte(openers, c) >= 0:
			first, _, _ := strings.Cut(content[i:], "]")
			b.list = &list{line: number, named: name != "", matrix: c == '[' && strings.Contains(first, ";")}
			b.download.ended = false
		case !isListPadding(c):
			b.refuse(number, "%s follows the end of a list", notation.Quote(content[i:]))
			b.lines.skipRest()
			return true, nil
		}
	}
	if l := b.list; l != nil && !continued && !b.lines.partial && len(l.element) > 0 {
		l.element, l.broken = append(l.element, ' '), l.depth == 0
	}
	return true, err
}

// plainBrackets rewrites Magma's lists [* 5, 8 *] and indexed sets {@ 5, 8 @}.
func plainBrackets(text string) string {
	for _, bracket := range [...]string{"[*", "*]", "{@", "@}"} {
		text = strings.ReplaceAll(text, bracket, strings.Trim(bracket, "*@"))
	}
	return text
}

// isListPadding knows what may stand between lists. A bracket may close one whose opening was not copied.
func isListPadding(c byte) bool { return strings.IndexByte(" \t,;~\"])}", c) >= 0 }

func (b *Reader) readListByte(c byte) error {
	l := b.list
	closes := strings.IndexByte(closers, c) >= 0
	if !l.step(c) || c != ',' && c != ';' && !closes {
		if len(l.element) == 0 {
			l.start = b.lines.number
		}
		if len(l.element) > 0 || c != ' ' && c != '\t' {
			l.element = append(l.element, c)
		}
		if len(l.element) > MaxLineLength {
			return b.tooLong()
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
	case cells == nil && (l.matrix || !b.single()), cells != nil && len(l.scalars) > 0:
		l.scalars = append(l.scalars, unquote(element))
		if len(l.scalars) > maxScalars {
			return b.flatList(l.line)
		}
	case cells == nil:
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

// recordCells splits "[a, b]", "(a, b)" or "<a, b>" into its cells. It gives nil for other text,
// such as "(2+3)" and "[a], [b]".
func recordCells(text string) (cells []string) {
	if len(text) < 2 || strings.IndexByte(openers, text[0]) < 0 || strings.IndexByte(closers, text[len(text)-1]) < 0 {
		return nil
	}
	var n nesting
	start := 1
	for i := 1; i < len(text); i++ {
		if !n.step(text[i]) {
			continue
		}
		closes := strings.IndexByte(closers, text[i]) >= 0
		if closes && (i < len(text)-1 || text[0] == '(' && cells == nil) {
			return nil
		}
		if closes || text[i] == ',' {
			cells, start = append(cells, unquote(text[start:i])), i+1
		}
	}
	return cells
}

// cutListOpening finds the first bracket of a line that holds only lists, the last perhaps open. A
// prompt, an assignment such as "discs :=" and a conversion such as "Vec(" may stand before it.
func cutListOpening(content string) (name, rest string, found bool) {
	rest = strings.TrimLeft(content, " \t,;~")
	if len(rest) > 1 && rest[0] == '"' { // a spreadsheet's cell
		if r, _ := splitRow(rest, 0); len(r.filled()) > 1 {
			return "", content, false
		}
		rest = strings.ReplaceAll(strings.TrimSuffix(strings.Trim(rest[1:], " \t,;"), `"`), `""`, `"`)
	}
	for _, prompt := range [...]string{"sage: ", ">>> ", "> ", "? ", "gp > "} {
		rest = strings.TrimPrefix(rest, prompt)
	}
	if left, right, assigns := strings.Cut(rest, "="); assigns && isIdentifier(strings.TrimRight(left, " \t:")) {
		name, rest = strings.TrimRight(left, " \t:"), strings.TrimLeft(right, " \t")
	}
	for _, conversion := range [...]string{"Vec(", "Vecsmall(", "List(", "Set(", "Mat(", "vector(", "array(", "np.array("} {
		if inner, converts := strings.CutPrefix(rest, conversion); converts && strings.HasPrefix(inner, "[") {
			rest = inner
		}
	}
	if rest == "" || strings.IndexByte(openers, rest[0]) < 0 {
		return "", content, false
	}
	if name != "" {
		return name, rest, true
	}
	var n nesting
	for i := range len(rest) {
		if n.step(rest[i]) && !isListPadding(rest[i]) && rest[i] != '\\' {
			return "", content, false
		}
	}
	// Parentheses may hold a sum, and are a list only with a comma.
	return "", rest, rest[0] != '(' || n.depth == 0 && strings.Contains(rest[:strings.IndexAny(rest, closers)], ",")
}

func isIdentifier(text string) bool {
	return startsWithLetter(strings.TrimLeft(text, "_")) &&
		!strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
}

func (b *Reader) flatList(line int) error {
	return fault.Input("line %d: the list is flat, and a %s needs brackets of its own: %s", line, b.rowName(), b.flagAdvice())
}

func (b *Reader) tooLong() error {
	return fault.Input("line %d: an element of the list is longer than %d bytes, or lacks its closing bracket", b.list.start, MaxLineLength)
}
