package batch

import (
	"strings"
	"unicode"
)

// Magma's tuples are <5, 2>.
const openers, closers = "[({<", "])}>"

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

// plainBrackets rewrites Magma's lists [* 5, 8 *] and indexed sets {@ 5, 8 @}.
func plainBrackets(text string) string {
	for _, bracket := range [...]string{"[*", "*]", "{@", "@}"} {
		text = strings.ReplaceAll(text, bracket, strings.Trim(bracket, "*@"))
	}
	return text
}

// isListPadding knows what may stand between lists. A bracket may close one whose opening was not copied.
func isListPadding(c byte) bool { return strings.IndexByte(" \t,;~\"])}", c) >= 0 }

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
