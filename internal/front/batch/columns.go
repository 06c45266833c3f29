package batch

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
)

// Arguments are those of one value. Each function fills the fields that it needs.
type Arguments struct {
	D          int64    // or Cohen's n
	BigD       *big.Int // in place of a D below −10^18
	Characters notation.Characters
	Field      string // an abelian field: a name such as zeta32+, or a list of Conrey labels
	K          int    // or the prime of a λ-invariant
	Twist      *int64 // nil if the list has no such column
}

// IsInteger reports whether the subject is the integer D.
func (a Arguments) IsInteger() bool {
	return a.BigD == nil && a.Characters.Modulus == 0 && a.Field == ""
}

// Subject is the D, character or field, as a record shows it.
func (a Arguments) Subject() string {
	switch {
	case a.IsInteger():
		return strconv.FormatInt(a.D, 10)
	case a.BigD != nil:
		return a.BigD.String()
	case a.Field != "":
		return a.Field
	}
	return a.Characters.String()
}

// A Column is one argument of a function.
type Column struct {
	Name  string
	Parse func(text string, into *Arguments) error

	aliases []string // its other names in a header, in lower case
	fields  bool     // a quadratic field may stand for it
	text    bool     // it is no number, so a point or comma in it must stay
}

// Columns are the arguments of a function, which a row of a list holds.
type Columns struct {
	Subject     Column // D, n or a character
	Weight      Column // k or p
	Extra       Column // read only where a header names it; may be the zero Column
	WeightFirst bool   // the order where there is no header
	WeightGiven bool   // the weight comes from a flag, and a row holds the subject alone
}

// Discriminant is the column D, of size 10^18 at most.
func Discriminant() Column {
	return Column{
		Name: "D", aliases: []string{"disc", "discriminant", "δ"}, fields: true,
		Parse: func(text string, into *Arguments) (err error) {
			into.D, err = notation.ParseDiscriminant("D", text)
			return err
		},
	}
}

// BigDiscriminant is Discriminant, but lets a D below −10^18 through: it has a value at k = 1.
func BigDiscriminant() Column {
	column := Discriminant()
	parse := column.Parse
	column.Parse = func(text string, into *Arguments) error {
		err := parse(text, into)
		if err != nil {
			if d, bigErr := notation.ParseBigDiscriminant("D", text); bigErr == nil && d.Sign() < 0 {
				into.BigD, err = d, nil
			}
		}
		return err
	}
	return column
}

// NumberField is Discriminant, but takes a cyclotomic field too.
func NumberField() Column {
	column := Discriminant()
	parse := column.Parse
	column.Parse = func(text string, into *Arguments) error {
		field, found, err := notation.ParseCyclotomic(text)
		if !found {
			return parse(text, into)
		}
		into.Field = field.String()
		return err
	}
	return column
}

// Generators is the Conrey labels that generate the characters of an abelian field.
func Generators() Column {
	return Column{Name: "characters", text: true, Parse: func(text string, into *Arguments) error {
		labels, err := notation.ParseLabels(text)
		names := make([]string, len(labels))
		for i, label := range labels {
			names[i] = label.String()
		}
		into.Field = strings.Join(names, ",")
		return err
	}}
}

// Integer is a subject that is a plain integer, such as Cohen's n.
func Integer(name string) Column {
	return Column{Name: name, Parse: func(text string, into *Arguments) (err error) {
		into.D, err = notation.ParseInteger(name, text)
		return err
	}}
}

// Character is the label of a character, an orbit or a modulus.
func Character() Column {
	return Column{
		Name: "label", aliases: []string{"conrey", "character", "char", "chi", "χ", "orbit"}, text: true,
		Parse: func(text string, into *Arguments) (err error) {
			into.Characters, err = notation.ParseCharacters(text)
			return err
		},
	}
}

// Weight is the column k.
func Weight(allowed notation.Weights) Column {
	return Column{Name: "k", aliases: []string{"weight"}, Parse: func(text string, into *Arguments) (err error) {
		into.K, err = allowed.Parse(text)
		return err
	}}
}

// Prime is the column p, which stands in place of the weight. That it is prime is tested later.
func Prime() Column {
	return Column{Name: "p", aliases: []string{"prime"}, Parse: func(text string, into *Arguments) error {
		p, err := notation.ParseInteger("p", text)
		into.K = int(p)
		return err
	}}
}

// Twist is the extra column of the i in χ_D·ω^i.
func Twist() Column {
	return Column{Name: "twist", Parse: func(text string, into *Arguments) error {
		twist, err := notation.ParseInteger("twist", text)
		into.Twist = &twist
		return err
	}}
}

func (c Column) isNamed(word string) bool {
	return strings.EqualFold(word, c.Name) || slices.Contains(c.aliases, strings.ToLower(word))
}

// read parses a cell as a spreadsheet may have formatted it.
func (c Column) read(cell string, separator byte, into *Arguments) (err error) {
	if !c.text {
		if cell, err = plainNumber(cell, separator); err != nil {
			return err
		}
	}
	return c.Parse(cell, into)
}

// Names lists the arguments that a row holds, in their order where there is no header.
func (c *Columns) Names() []string {
	switch {
	case c.WeightGiven:
		return []string{c.Subject.Name}
	case c.WeightFirst:
		return []string{c.Weight.Name, c.Subject.Name}
	}
	return []string{c.Subject.Name, c.Weight.Name}
}

// width is the number of arguments in a row.
func (c *Columns) width() int {
	if c.WeightGiven {
		return 1
	}
	return 2
}

// wanted is what a row holds, for a message: "D and k".
func (c *Columns) wanted() string { return strings.Join(c.Names(), " and ") }

// sameField reports whether two arguments name one quadratic field.
func sameField(a, b Arguments) bool {
	if a.BigD != nil || b.BigD != nil {
		return a.BigD != nil && b.BigD != nil && a.BigD.Cmp(b.BigD) == 0
	}
	return a.D == b.D || a.D != 0 && b.D != 0 && arith.FieldDiscriminant(a.D) == arith.FieldDiscriminant(b.D)
}
