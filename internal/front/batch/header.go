package batch

import (
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// A role is what a name in a header stands for: the index of a column, or one of these.
type role = int

const (
	unknown role = -1 - iota

	// Other ways to name the subject. The first of them serves if the subject has no column of its own.
	fieldLabel
	polynomial
	conreyLabels

	// Facts about the subject, which must not contradict it.
	degree
	signature
	galoisGroup
	modulus
)

func namesSubject(r role) bool { return r == fieldLabel || r == polynomial || r == conreyLabels }

// describers gives the roles of the names that describe a subject, by what the subject is. The LMFDB
// has two names for a column, a key and a title.
var describers = map[Content]map[string]role{
	Discriminant: {
		"label": fieldLabel, "field": fieldLabel, "polynomial": polynomial, "poly": polynomial, "coeffs": polynomial,
		"degree": degree, "signature": signature, "galois label": galoisGroup, "galois group": galoisGroup,
	},
	Character: {"conrey": conreyLabels, "conrey label": conreyLabels, "conrey labels": conreyLabels, "modulus": modulus},
}

// roleOf knows "D", "weight k", "D (discriminant)" and "LMFDB label", but not "|D|", "1-k" or
// "root discriminant".
func (s *schema) roleOf(name string) role {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" _():$[]", r) })
	words = slices.DeleteFunc(words, func(word string) bool { return word == "fundamental" || word == "defining" || word == "lmfdb" })
	known := describers[s.columns[s.subject].Holds]
	if r, found := known[strings.Join(words, " ")]; found {
		return r
	}
	if len(words) > 0 && every(words, func(word string) bool { return namesSubject(known[word]) }) { // "field label"
		return known[words[len(words)-1]]
	}
	return slices.IndexFunc(s.columns, func(c Column) bool { return len(words) > 0 && every(words, c.isNamed) })
}

func every(words []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !holds(word) })
}

// A header says where the arguments stand in a row.
type header struct {
	roles     []role // of each cell
	places    []int  // for each column, the cell that holds it, or −1
	separator byte
	wide      bool // it has more cells than the columns that every row holds
}

// readHeader gives nil for a row that does not name each column that a row must hold.
func (s *schema) readHeader(r row) (*header, error) {
	if r.separator == ' ' && isProse(r.cells) {
		return nil, nil
	}
	// An unnamed first column holds a data frame's row numbers.
	h := &header{separator: r.separator, wide: len(r.filled()) > len(s.inRow) || len(r.cells) > 0 && r.cells[0] == ""}
	if !h.wide {
		r.cells = r.filled()
	}
	for _, cell := range r.cells {
		h.roles = append(h.roles, s.roleOf(cell))
	}
	for i := range s.columns {
		h.places = append(h.places, slices.Index(h.roles, i))
	}
	if h.places[s.subject] < 0 {
		h.places[s.subject] = slices.IndexFunc(h.roles, namesSubject)
	}
	if slices.ContainsFunc(s.inRow, func(i int) bool { return h.places[i] < 0 }) {
		return nil, nil
	}
	for i, place := range h.places {
		name := s.columns[i].Name
		switch {
		case place < 0:
		case s.columns[i].From == InFlag:
			return nil, fault.Input("the header names a column %s, and --%[1]s is given too: drop one of them", name)
		case slices.Contains(h.roles[place+1:], i):
			return nil, fault.Input("the header names more than one column %s (letter case does not count): rename the others", name)
		}
	}
	return h, nil
}

func isProse(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"and", "of", "for", "with", "the", "pairs"}, strings.ToLower(word))
	})
}

// last is the place of the last argument.
func (h *header) last() int { return slices.Max(h.places) }

// countBare refuses a row that has more or fewer cells than arguments.
func (s *schema) countBare(cells []string) error {
	advice := "name all columns in a header if there are others"
	switch {
	case len(cells) == len(s.inRow):
		return nil
	case len(cells) == 1:
		return fault.Input("expected %s, but found only %s: %s", s.names(" and "), notation.Quote(cells[0]), s.flagAdvice())
	case s.single():
		advice = "put a list in brackets, or " + advice
	}
	return fault.Input("expected %s, but found %d columns: write numbers without thousands separators, and %s", s.names(" and "), len(cells), advice)
}

// readArguments reads a row by its header, or by position if the header is nil.
func (s *schema) readArguments(h *header, r row) (arguments []notation.Argument, err error) {
	// A title of several words, above a single column, may have passed for a header.
	if h == nil || h.wide && s.single() && h.separator == ' ' && len(r.cells) == 1 && !slices.ContainsFunc(h.roles, s.isOptional) {
		h = &s.byPosition
	}
	if h.wide {
		err = h.admit(r, len(s.inRow))
	} else {
		r.cells = r.filled()
		err = s.countBare(r.cells)
	}
	if err != nil {
		return nil, err
	}
	arguments = make([]notation.Argument, len(s.columns))
	for i, place := range h.places {
		if place < 0 {
			continue
		}
		cell := r.cells[place]
		if cell == "" {
			return nil, fault.Input("the cell of %s is empty", s.columns[i].Name)
		}
		if cell, err = spellOut(h.roles[place], cell); err != nil {
			return nil, err
		}
		if arguments[i], err = s.columns[i].read(cell, r.separator); err != nil {
			return nil, err
		}
	}
	return arguments, s.checkSubject(h, r.cells, arguments[s.subject])
}

func (s *schema) isOptional(r role) bool { return r >= 0 && s.columns[r].From == InHeader }

// admit refuses a row whose cells may not stand below their names, and a spreadsheet's row of totals.
// A row must hold so many arguments.
func (h *header) admit(r row, arguments int) error {
	if len(r.cells) > 0 && slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(r.cells[0])) {
		return fault.Input("%s marks a row of totals, whose numbers are sums: delete the row, or rename it", notation.Quote(r.cells[0]))
	}
	width, named, last := len(r.cells), len(h.roles), h.last()
	for width > named && r.cells[width-1] == "" {
		width--
	}
	// Blanks show no empty cell and split a remark, so only the first columns are sure to stay in place.
	leading := last < arguments
	remark := r.separator == ' ' && leading && width > last+1 && startsWithLetter(r.cells[last+1])
	if width <= last || width > named && !remark || width < named && r.separator == ' ' && !leading {
		return fault.Input("the line has %d columns, but the header has %d", width, named)
	}
	return nil
}
