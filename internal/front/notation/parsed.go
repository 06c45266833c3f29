package notation

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
)

// An Argument is one argument of a function, as it was read. The zero value is an argument that was
// left out. Of the four forms that follow Given, one is filled.
type Argument struct {
	Given bool

	N          int64      // an integer, which is the usual case
	Wide       *big.Rat   // a number that N cannot hold: a D below −10^18, or a fraction
	Characters Characters // a Conrey label, an orbit or a modulus
	Name       string     // anything else, in its standard spelling: an abelian field, or a level

	IsRange   bool  // it was written as A..B, and stands for the integers from N to Last
	Last      int64 // of a range
	FromRange bool  // it is one integer of a range; the user did not name it
}

// RangeArgument is the argument first..last.
func RangeArgument(first, last int64) Argument {
	return Argument{Given: true, IsRange: true, N: first, Last: last}
}

// Ends is the least and the greatest integer of a range, or an integer twice.
func (a Argument) Ends() (first, last int64) {
	if a.IsRange {
		return a.N, a.Last
	}
	return a.N, a.N
}

// IsSeveral reports whether the argument stands for many: it is a range, an orbit or a modulus.
func (a Argument) IsSeveral() bool { return a.IsRange || !a.Characters.IsOne() }

// IntegerArgument is the argument n.
func IntegerArgument(n int64) Argument { return Argument{Given: true, N: n} }

// IsInteger reports whether N holds the argument.
func (a Argument) IsInteger() bool {
	return a.Given && a.Wide == nil && a.Characters.Modulus == 0 && a.Name == ""
}

// Rational is an argument that is a number.
func (a Argument) Rational() *big.Rat {
	if a.Wide != nil {
		return a.Wide
	}
	return big.NewRat(a.N, 1)
}

// String is the argument as a record shows it.
func (a Argument) String() string {
	switch {
	case a.IsRange:
		return fmt.Sprintf("%d..%d", a.N, a.Last)
	case a.Wide != nil:
		return a.Wide.RatString()
	case a.Characters.Modulus != 0:
		return a.Characters.String()
	case a.Name != "":
		return a.Name
	}
	return strconv.FormatInt(a.N, 10)
}

// ParseRange reads "A..B", or one argument alone, with parse.
func ParseRange(name, text string, parse func(text string) (Argument, error)) (Argument, error) {
	left, right, isRange := strings.Cut(text, "..")
	if !isRange {
		return parse(text)
	}
	if strings.TrimSpace(left) == "" || strings.TrimSpace(right) == "" || strings.HasPrefix(right, ".") || strings.Contains(right, "..") {
		return Argument{}, fault.Input("%s %s is no range: write its two ends, as in 2..40", name, Quote(text))
	}
	var ends [2]int64
	for i, end := range [...]string{left, right} {
		a, err := parse(end)
		if err != nil {
			return Argument{}, err
		}
		if !a.IsInteger() {
			return Argument{}, fault.Input("%s cannot end a range: its ends are integers or quadratic fields, of size 10^18 at most", Quote(end))
		}
		ends[i] = a.N
	}
	if ends[0] > ends[1] {
		return Argument{}, fault.Input("a range rises: give %s %d..%d", name, ends[1], ends[0])
	}
	return RangeArgument(ends[0], ends[1]), nil
}
