package batch

import (
	"errors"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

var errOpenQuote = errors.New("a quotation mark is not closed")

// A row is a line split into cells, each trimmed and unquoted.
type row struct {
	cells     []string
	separator byte // ' ' for runs of blanks
}

// splitRow splits at the first of semicolon, bar, comma and tab that stands outside quotes, or
// else at blanks. A non-zero prefer is tried first.
func splitRow(line string, prefer byte) (row, error) {
	line = strings.Trim(line, " ")
	if prefer != ';' {
		line = strings.TrimRight(line, " ;")
	}
	for _, separator := range [...]byte{prefer, ';', '|', '\t', ','} {
		if separator == 0 || separator == ' ' || strings.IndexByte(line, separator) < 0 {
			continue
		}
		cells, err := splitAt(line, separator)
		r := row{cells, separator}
		// A separator that only pads the line, as in "5 2," or "5,<TAB>2", is not the separator.
		// But below a header, the first cell of ",5" is empty.
		if separator == prefer && (err != nil || cells[0] == "") || err == nil && len(r.filled()) > 1 && !r.padded() {
			return r, err
		}
	}
	line = strings.Trim(line, " \t;,|")
	if cells, err := splitAt(line, ','); err == nil && len(cells) > 1 {
		return row{cells, ','}, nil
	}
	cells, err := splitAt(strings.ReplaceAll(line, "\t", " "), ' ')
	return row{joinOperators(row{cells: cells}.filled()), ' '}, err
}

// padded reports whether the tab only stands beside a comma.
func (r row) padded() bool {
	return r.separator == '\t' && (strings.HasSuffix(r.cells[0], ",") || strings.HasPrefix(r.cells[1], ","))
}

// filled is the cells that are not empty.
func (r row) filled() []string {
	if !slices.Contains(r.cells, "") {
		return r.cells
	}
	cells := make([]string, 0, len(r.cells))
	for _, cell := range r.cells {
		if cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// splitAt follows CSV: a quotation mark counts only at the start of a cell, and is doubled within.
func splitAt(line string, separator byte) ([]string, error) {
	cells := make([]string, 0, 4)
	start, quoted := 0, false
	for i := 0; i < len(line); i++ {
		c := line[i]
		switch {
		case c == '"' && quoted && strings.HasPrefix(line[i+1:], `"`):
			i++
		case c == '"' && (quoted || len(strings.Trim(line[start:i], " \t=")) == 0):
			quoted = !quoted
		case c == 'M' && !quoted && strings.HasPrefix(line[i:], "Mod("): // its comma and blanks split nothing
			i += max(strings.IndexByte(line[i:], ')'), 0)
		case c == separator && !quoted:
			cells, start = append(cells, unquote(line[start:i])), i+1
		}
	}
	if quoted {
		return nil, errOpenQuote
	}
	return append(cells, unquote(line[start:])), nil
}

// unquote also undoes the ="5" and '5 by which spreadsheets keep a number as text.
func unquote(cell string) string {
	for range 2 {
		cell = strings.Trim(cell, " \t")
		if inner := strings.TrimPrefix(cell, "="); len(inner) >= 2 && inner[0] == '"' && inner[len(inner)-1] == '"' {
			cell = strings.ReplaceAll(inner[1:len(inner)-1], `""`, `"`)
		}
	}
	if inner, found := strings.CutPrefix(cell, "'"); found {
		cell = strings.TrimSuffix(inner, "'")
	}
	return strings.Trim(cell, " \t")
}

// joinOperators keeps "10^12 + 1" in one cell.
func joinOperators(words []string) []string {
	cells := words[:0]
	for i := 0; i < len(words); i++ {
		if len(words[i]) == 1 && strings.Contains("+-*^", words[i]) && len(cells) > 0 && i+1 < len(words) {
			cells[len(cells)-1] += words[i] + words[i+1]
			i++
		} else {
			cells = append(cells, words[i])
		}
	}
	return cells
}

// plainNumber undoes a spreadsheet's formatting of a cell, where only one reading is possible.
func plainNumber(cell string, separator byte) (string, error) {
	sign, unsigned := notation.CutSign(cell)
	if notation.AllDigits(unsigned) {
		if separator != '\t' && separator != ';' && len(cell) == 3 && cell[0] == '0' {
			return "", fault.Input("%s may be the end of a number with thousands separators: write the digits alone", notation.Quote(cell))
		}
		return cell, nil
	}
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' && notation.AllDigits(cell[1:len(cell)-1]) {
		return "", fault.Input("%s is ambiguous: a spreadsheet writes a negative number so; use a minus sign or no parentheses", notation.Quote(cell))
	}
	if head, tail, _ := strings.Cut(cell, "-"); len(head) <= 4 && notation.AllDigits(head) && notation.AllDigits(strings.ReplaceAll(tail, "-", "")) {
		return "", fault.Input("%s looks like a date or a range: give one integer", notation.Quote(cell))
	}
	for _, mark := range []string{" ", "'", ",", "."} {
		// One point or comma may be a decimal mark, but for the comma in a comma-separated file.
		if parts := strings.Split(unsigned, mark); isGrouped(parts) &&
			(len(parts) > 2 || mark == " " || mark == "'" || mark == "," && separator == ',' && parts[1] != "000") {
			return sign + strings.Join(parts, ""), nil
		}
	}
	if strings.Count(cell, ",") == 1 && !strings.Contains(cell, ".") {
		return strings.Replace(cell, ",", ".", 1), nil
	}
	return cell, nil
}

// isGrouped reports whether parts are the groups of thousands of one number.
func isGrouped(parts []string) bool {
	for i, part := range parts {
		if !notation.AllDigits(part) || len(part) > 3 || i > 0 && len(part) < 3 || i == 0 && part[0] == '0' {
			return false
		}
	}
	return len(parts) > 1
}
