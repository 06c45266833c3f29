package batch

import (
	"errors"
	"strings"
	"unicode"

	"github.com/quadl/quadl/internal/front/notation"
)

var errDivision = errors.New("// may divide, as in Python, or open a comment: write the quotient, or open the comment with #")

// comments strips the comments of GP, Python, Magma and TeX.
type comments struct {
	openSince int // the line of a /* that is not yet closed, or 0
}

// cut removes each /* … */ and splits a line at #, \\ or //. A line that starts with % is a comment
// too, but for GP's "%1 = ", which is left out.
func (c *comments) cut(line string, number int) (content, comment string, err error) {
	if c.openSince > 0 {
		_, rest, closed := strings.Cut(line, "*/")
		if !closed {
			return "", "", nil
		}
		line, c.openSince = rest, 0
	}
	bare := strings.TrimLeft(line, " \t\"")
	if isSpreadsheetError(bare) {
		return line, "", nil
	}
	if result, found := cutHistory(bare); found {
		line = result
	} else if strings.HasPrefix(bare, "%") || strings.HasPrefix(bare, "#") {
		return "", bare, nil
	}
	quoted := false
	for i := 0; i < len(line); i++ {
		rest := line[i:]
		switch {
		case rest[0] == '"':
			quoted = !quoted
		case quoted:
		case strings.HasPrefix(rest, "/*") && (i == 0 || !unicode.IsLetter(rune(line[i-1]))): // but not in data/*.csv
			_, after, closed := strings.Cut(rest[2:], "*/")
			line = line[:i] + " " + after
			if !closed {
				c.openSince = number
			}
		case strings.HasPrefix(rest, "//") && divides(line[:i], rest[2:]):
			return "", "", errDivision
		case rest[0] == '#' && !isSpreadsheetError(rest), strings.HasPrefix(rest, `\\`), strings.HasPrefix(rest, "//"):
			return line[:i], rest, nil
		}
	}
	return line, "", nil
}

// cutHistory removes the "%1 = " that GP prints before a result.
func cutHistory(line string) (result string, found bool) {
	if !strings.HasPrefix(line, "%") {
		return line, false
	}
	number, result, found := strings.Cut(line[1:], "=")
	return result, found && notation.AllDigits(strings.TrimRight(number, " "))
}

// divides reports whether a // stands between two numbers, as in 10//2 and 10 // 2, and not before
// words, as in 10 // 2nd try.
func divides(before, after string) bool {
	left, right := strings.TrimRight(before, " \t"), strings.TrimLeft(after, " \t+-(")
	if left == "" || !strings.ContainsAny(left[len(left)-1:], "0123456789)") || right == "" || !notation.AllDigits(right[:1]) {
		return false
	}
	right, _, _ = strings.Cut(right, "#")
	return left == before && !strings.HasPrefix(after, " ") ||
		!strings.ContainsFunc(right, func(r rune) bool { return unicode.IsLetter(r) && r != 'e' })
}

// isSpreadsheetError knows #N/A, #REF! and the like, and the ##### of a column that is too narrow.
func isSpreadsheetError(text string) bool {
	name, found := strings.CutPrefix(text, "#")
	if !found {
		return false
	}
	if rest := strings.TrimLeft(name, "#"); len(rest) < len(name) {
		return len(rest) > 1 && strings.Contains(",;\t", rest[:1]) && notation.AllDigits(rest[1:2])
	}
	rest := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")
	return strings.HasPrefix(name, "N/A") || len(rest) < len(name) && rest != "" && (rest[0] == '!' || rest[0] == '?')
}
