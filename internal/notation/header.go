package notation

import (
	"slices"
	"strings"
	"unicode"

	"github.com/quadl/quadl/internal/fault"
)

// A role is what a name says that a column holds.
type role int

const (
	other role = iota
	discriminant
	weight
)

func roleOfWord(word string) role {
	switch strings.ToLower(word) {
	case "d", "disc", "discriminant", "δ":
		return discriminant
	case "k", "weight":
		return weight
	}
	return other
}

// roleOfCell knows "D", "weight k" and "D (discriminant)", but not "|D|" or "1-k".
func roleOfCell(cell string) role {
	found := other
	for _, word := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(" _():$", r) }) {
		r := roleOfWord(word)
		if r == other && !strings.EqualFold(word, "fundamental") || found != other && r != found {
			return other
		}
		found = r
	}
	return found
}

// A header says where D and k stand in a row.
type header struct {
	d, k      int
	width     int
	separator byte
	others    bool // whether it names other columns too
}

// readHeader gives nil for a row that does not name both D and k.
func readHeader(r row) (*header, error) {
	if r.separator == ' ' && isProse(r.cells) {
		return nil, nil
	}
	var places [weight + 1][]int
	for i, cell := range r.cells {
		places[roleOfCell(cell)] = append(places[roleOfCell(cell)], i)
	}
	ds, ks := places[discriminant], places[weight]
	if len(ds) == 0 || len(ks) == 0 {
		return nil, nil
	}
	if len(ds) > 1 || len(ks) > 1 {
		return nil, fault.Input("the header names more than one column D or k (letter case does not count): rename the others")
	}
	// An unnamed first column holds a data frame's row numbers.
	others := len(r.filled()) > 2 || r.cells[0] == ""
	return &header{d: ds[0], k: ks[0], width: len(r.cells), separator: r.separator, others: others}, nil
}

func isProse(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"and", "of", "for", "with", "the", "pairs"}, strings.ToLower(word))
	})
}

// pick finds the cells of D and k in a row; a nil header stands for "D k".
func (h *header) pick(r row) (d, k string, err error) {
	if h == nil || !h.others {
		cells := r.filled()
		switch {
		case len(cells) == 1:
			return "", "", fault.Input("expected D and k, but found only %s", quote(cells[0]))
		case len(cells) != 2:
			return "", "", fault.Input("expected D and k, but found %d columns: write numbers without thousands "+
				"separators, and name all columns in a header if there are others", len(cells))
		case h != nil && h.k < h.d:
			return cells[1], cells[0], nil
		}
		return cells[0], cells[1], nil
	}
	width, last := len(r.cells), max(h.d, h.k)
	for width > h.width && r.cells[width-1] == "" {
		width--
	}
	// Blanks show no empty cell and split a remark, so only the first two columns stay in place.
	remark := r.separator == ' ' && last == 1 && width > 2 && startsWithLetter(r.cells[2])
	if width <= last || width > h.width && !remark || width < h.width && r.separator == ' ' && last > 1 {
		return "", "", fault.Input("the line has %d columns, but the header has %d", width, h.width)
	}
	if r.cells[h.d] == "" || r.cells[h.k] == "" {
		return "", "", fault.Input("the cell of D or of k is empty")
	}
	return r.cells[h.d], r.cells[h.k], nil
}

func startsWithLetter(text string) bool { return strings.IndexFunc(text, unicode.IsLetter) == 0 }

func letterRuns(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// isTitle reports whether a line cannot be a mistyped pair: it has no digit, or it starts with a
// word and has another.
func isTitle(line string) bool {
	if !strings.ContainsFunc(line, unicode.IsDigit) {
		return true
	}
	words := slices.DeleteFunc(letterRuns(line), func(word string) bool { return len(word) < 2 })
	return startsWithLetter(strings.TrimLeft(line, " \t\"'*=")) && len(words) >= 2
}

// putsWeightFirst reports whether a title or comment lists k and then D.
func putsWeightFirst(text string) bool {
	words := slices.DeleteFunc(letterRuns(text), func(word string) bool { return strings.EqualFold(word, "and") })
	for i := 1; i < len(words); i++ {
		if roleOfWord(words[i-1]) == weight && roleOfWord(words[i]) == discriminant {
			return true
		}
	}
	return false
}

// isHalfHeader reports whether a row such as "k,N" or "D h" names one column that we know, beside
// others that we would have to guess at.
func isHalfHeader(r row) bool {
	cells := r.filled()
	for i := 1; i < len(cells); i++ { // a sentence that was split at the comma of "D, k"
		before, after := strings.Fields(cells[i-1]), strings.Fields(cells[i])
		if words := slices.Concat(before, after); (len(words) > 3 || isProse(words)) && len(before)*len(after) > 0 &&
			roleOfCell(before[len(before)-1]) == discriminant && roleOfCell(after[0]) == weight {
			return false
		}
	}
	if r.separator == ' ' && (len(cells) != 2 || roleOfCell(cells[0]) == discriminant && len(cells[1]) > 3) {
		return false
	}
	return len(cells) > 1 && slices.ContainsFunc(cells, func(cell string) bool { return roleOfCell(cell) != other })
}
