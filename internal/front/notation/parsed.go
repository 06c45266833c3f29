package notation

import (
	"math/big"
	"strconv"
)

// An Argument is one argument of a function, as it was read. The zero value is an argument that was
// left out. Of the four forms that follow Given, one is filled.
type Argument struct {
	Given bool

	N          int64      // an integer, which is the usual case
	Wide       *big.Rat   // a number that N cannot hold: a D below −10^18, or a fraction
	Characters Characters // a Conrey label, an orbit or a modulus
	Name       string     // anything else, in its standard spelling: an abelian field, or a level
}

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
	case a.Wide != nil:
		return a.Wide.RatString()
	case a.Characters.Modulus != 0:
		return a.Characters.String()
	case a.Name != "":
		return a.Name
	}
	return strconv.FormatInt(a.N, 10)
}
