package batch

import (
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// Content is what the cells of a column hold.
type Content int

// The contents of a column.
const (
	Number       Content = iota // a spreadsheet's formatting is undone before it is parsed
	Discriminant                // a number, for which a quadratic field may stand
	Character                   // a label such as 13.10: no number, so its point stays
	Text                        // anything else, such as a level, a fraction or a polynomial
)

// Source is where the value of a column comes from.
type Source int

// The sources of a column.
const (
	InRow    Source = iota // every row holds it
	InHeader               // it is optional, and read only where a header names it
	InFlag                 // the flag --<Name> gives it, so a header that names it is refused
)

// A Column is one parameter of a function.
type Column struct {
	Name    string
	Aliases []string // its other names in a header, in lower case
	Holds   Content
	From    Source
	Parse   func(text string) (notation.Argument, error)
}

func (c Column) isNamed(word string) bool {
	return strings.EqualFold(word, c.Name) || slices.Contains(c.Aliases, strings.ToLower(word))
}

// read parses a cell as a spreadsheet may have formatted it.
func (c Column) read(cell string, separator byte) (notation.Argument, error) {
	number, err := plainNumber(cell, separator)
	switch {
	case c.Holds == Character, c.Holds == Text && err == nil:
		return c.Parse(cell)
	case err != nil:
		return notation.Argument{}, err
	}
	return c.Parse(number)
}

// A schema is the columns of a function, with what follows from them.
type schema struct {
	columns []Column
	inRow   []int // the columns that every row holds, in their order where there is no header
	// subject is the column that a list is a list of: the discriminant or the character, or else the
	// last of inRow. A flag can give each of the others.
	subject    int
	byPosition header // stands in where a list has no header
}

func newSchema(columns []Column) schema {
	s := schema{columns: columns, byPosition: header{places: slices.Repeat([]int{-1}, len(columns))}}
	for i, column := range columns {
		if column.From == InRow {
			s.byPosition.places[i] = len(s.inRow)
			s.inRow, s.subject = append(s.inRow, i), i
		}
	}
	s.byPosition.roles = s.inRow
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Holds == Discriminant || c.Holds == Character }); i >= 0 {
		s.subject = i
	}
	return s
}

// NoRows is the error for an input that holds nothing to answer.
func NoRows(columns []Column) error {
	s := newSchema(columns)
	return fault.Input("the input holds no %s", s.rowName())
}

// single reports whether a row holds the subject alone.
func (s *schema) single() bool { return len(s.inRow) == 1 }

func (s *schema) holds(content Content) bool { return s.columns[s.subject].Holds == content }

// names lists the columns of a row, for a message.
func (s *schema) names(separator string) string {
	var names []string
	for _, i := range s.inRow {
		names = append(names, s.columns[i].Name)
	}
	return strings.Join(names, separator)
}

// rowName is "D", "pair D, k" or "row D, p, s".
func (s *schema) rowName() string {
	return [...]string{"", "", "pair ", "row "}[min(len(s.inRow), 3)] + s.names(", ")
}

// flagAdvice is "for a list of D alone, give --k".
func (s *schema) flagAdvice() string {
	var flags []string
	for _, i := range s.inRow {
		if i != s.subject {
			flags = append(flags, "--"+s.columns[i].Name)
		}
	}
	return "for a list of " + s.columns[s.subject].Name + " alone, give " + strings.Join(flags, " and ")
}
