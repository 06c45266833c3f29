package batch

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// A role is what a name says that a column holds.
type role int

const (
	other role = iota
	subject
	weight
	extra
	field  // a label or a polynomial, which serves for D
	degree // of the field, or the coefficients of its polynomial
	roles
)

func (c *Columns) roleOfWord(word string) role {
	switch {
	case c.Subject.isNamed(word):
		return subject
	case c.Weight.isNamed(word):
		return weight
	case c.Extra.isNamed(word):
		return extra
	case c.Subject.fields && slices.Contains([]string{"label", "polynomial", "poly", "field"}, strings.ToLower(word)):
		return field
	case c.Subject.fields && c.WeightGiven && (strings.EqualFold(word, "degree") || strings.EqualFold(word, "coeffs")):
		return degree
	}
	return other
}

// roleOfCell knows "D", "weight k", "D (discriminant)" and "LMFDB label", but not "|D|" or "1-k".
func (c *Columns) roleOfCell(cell string) role {
	found := other
	for _, word := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(" _():$[]", r) }) {
		if slices.Contains([]string{"fundamental", "defining", "lmfdb"}, strings.ToLower(word)) {
			continue
		}
		r := c.roleOfWord(word)
		if r == other || found != other && r != found {
			return other
		}
		found = r
	}
	return found
}

// A header says where the arguments stand in a row.
type header struct {
	places    [roles][]int // one at most for each argument
	width     int
	separator byte
	others    bool // whether it has more columns than the arguments that every row holds
}

// readHeader gives nil for a row that does not name all the arguments.
func (c *Columns) readHeader(r row) (*header, error) {
	if r.separator == ' ' && isProse(r.cells) {
		return nil, nil
	}
	h := &header{width: len(r.cells), separator: r.separator}
	for i, cell := range r.cells {
		if role := c.roleOfCell(cell); role != other {
			h.places[role] = append(h.places[role], i)
		}
	}
	if fields := h.places[field]; h.places[subject] == nil && fields != nil {
		h.places[subject], h.places[field] = fields[:1], fields[1:]
	}
	switch {
	case h.places[subject] == nil, h.places[weight] == nil && !c.WeightGiven:
		return nil, nil
	case h.places[weight] != nil && c.WeightGiven:
		return nil, fault.Input("the header names a column %s, and --%[1]s is given too: drop one of them", c.Weight.Name)
	case len(h.places[subject]) > 1 || len(h.places[weight]) > 1 || len(h.places[extra]) > 1:
		return nil, fault.Input("the header names more than one column %s (letter case does not count): rename the others",
			strings.Join(c.Names(), " or "))
	}
	// An unnamed first column holds a data frame's row numbers.
	h.others = len(r.filled()) > c.width() || r.cells[0] == ""
	return h, nil
}

// namesSize reports whether the only column is headed |D| or −D, as in tables of imaginary fields.
func (c *Columns) namesSize(line string) bool {
	name := strings.ToLower(strings.Trim(line, " \t\"$,;"))
	for _, affixes := range [...][2]string{{"|", "|"}, {"-", ""}, {"abs(", ")"}, {"abs", ""}, {"abs_", ""}, {"", "_abs"}} {
		rest, hasPrefix := strings.CutPrefix(name, affixes[0])
		if rest, hasSuffix := strings.CutSuffix(rest, affixes[1]); hasPrefix && hasSuffix && c.Subject.isNamed(rest) {
			return c.WeightGiven && c.Subject.fields
		}
	}
	return false
}

func isProse(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"and", "of", "for", "with", "the", "pairs"}, strings.ToLower(word))
	})
}

// last is the place of the last argument.
func (h *header) last() int {
	return slices.Max(slices.Concat(h.places[subject], h.places[weight], h.places[extra]))
}

// readArguments reads a row below a header, which may be nil.
func (c *Columns) readArguments(h *header, r row) (a Arguments, err error) {
	// A title of several words, above a single column, may have passed for a header.
	if h == nil || !h.others || c.WeightGiven && h.separator == ' ' && len(r.cells) == 1 && h.places[extra] == nil {
		return c.readBare(h, r)
	}
	width, last := len(r.cells), h.last()
	for width > h.width && r.cells[width-1] == "" {
		width--
	}
	// Blanks show no empty cell and split a remark, so only the first columns are sure to stay in place.
	leading := last < c.width()
	remark := r.separator == ' ' && leading && width > last+1 && startsWithLetter(r.cells[last+1])
	if width <= last || width > h.width && !remark || width < h.width && r.separator == ' ' && !leading {
		return a, fault.Input("the line has %d columns, but the header has %d", width, h.width)
	}
	for role, column := range [...]Column{subject: c.Subject, weight: c.Weight, extra: c.Extra} {
		for _, place := range h.places[role] {
			if r.cells[place] == "" {
				return a, fault.Input("the cell of %s is empty", column.Name)
			}
			if err := column.read(r.cells[place], r.separator, &a); err != nil {
				return a, err
			}
		}
	}
	return a, c.compareFields(h, r, a)
}

// compareFields refuses a D beside the degree, label or polynomial of another field: the cubic field
// 3.1.23.1 has the discriminant −23 too.
func (c *Columns) compareFields(h *header, r row, a Arguments) error {
	for _, place := range h.places[degree] {
		if place >= len(r.cells) {
			continue
		}
		n, _ := strconv.Atoi(r.cells[place])
		if n = max(n, len(recordCells(r.cells[place]))-1); n > 2 {
			return notation.HigherDegree("the field of this row", strconv.Itoa(n))
		}
	}
	for _, place := range h.places[field] {
		if place >= len(r.cells) || !notation.IsField(r.cells[place]) || len(r.cells[place]) < len("x^2+1") {
			continue
		}
		var named Arguments
		if err := c.Subject.Parse(r.cells[place], &named); err != nil {
			return err
		}
		if !sameField(a, named) {
			return fault.Input("%s and %s are not the same field", notation.Quote(r.cells[h.places[subject][0]]), notation.Quote(r.cells[place]))
		}
	}
	return nil
}

// readBare reads a row that holds the arguments and nothing else.
func (c *Columns) readBare(h *header, r row) (a Arguments, err error) {
	cells := r.filled()
	switch {
	case len(cells) == 1 && !c.WeightGiven:
		return a, fault.Input("expected %s, but found only %s: for a list without %s, give --%[3]s", c.wanted(), notation.Quote(cells[0]), c.Weight.Name)
	case len(cells) != c.width():
		advice := "name all columns in a header if there are others"
		if c.WeightGiven {
			advice = "put a list in brackets, or " + advice
		}
		return a, fault.Input("expected %s, but found %d columns: write numbers without thousands separators, and %s", c.wanted(), len(cells), advice)
	case c.WeightGiven:
		err = c.Subject.read(cells[0], r.separator, &a)
		return a, err
	case h == nil && c.WeightFirst, h != nil && h.places[weight][0] < h.places[subject][0]:
		cells[0], cells[1] = cells[1], cells[0]
	}
	if err := c.Subject.read(cells[0], r.separator, &a); err != nil {
		return a, err
	}
	err = c.Weight.read(cells[1], r.separator, &a)
	return a, err
}

func startsWithLetter(text string) bool { return strings.IndexFunc(text, unicode.IsLetter) == 0 }
