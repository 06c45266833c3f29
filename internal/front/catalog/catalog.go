// Package catalog describes each function of quadl once: its parameters, its options, its kind of
// result and the call of package quadl that computes it. The command with its help and completion,
// ranges, batches and serve all follow from these entries, and so agree with each other.
//
// This file says what an entry is. call.go answers one row or many, and ranges.go finds the rows of a
// range. The entries are in the files named after their subjects, such as padic.go.
package catalog

import (
	"slices"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
)

// Functions is the catalog, in the order of the help. The first is the command's own, `query D k`.
var Functions = []*Function{
	L, positiveL, Char, Zeta, positiveZeta, Cohen, hminus, Lambda, lambdaSummary, padicL, irregular, irregularSummary,
	valueL, valueDerivative, valueChar, valueCharDerivative, valueZeta, valueResidue, hardy,
	cuspForm, cuspPolynomial, cuspBasis, cuspSummary, central, coeffs,
}

// Find returns the function with this name, or nil.
func Find(name string) *Function {
	if i := slices.IndexFunc(Functions, func(f *Function) bool { return f.Name == name }); i >= 0 {
		return Functions[i]
	}
	return nil
}

// A Function is an entry of the catalog.
type Function struct {
	Name  string // of its op in serve and, unless it is a variant, of its command
	Title string // a few letters, for the terminal's meter
	Usage string // one line for the help; of a variant, that of its switch
	Help  string // the rest, with examples; a variant has none

	// A variant shares the command of another function, and is chosen by switches, as in
	// `query zeta --positive`.
	VariantOf *Function
	Switches  []string

	Parameters []Parameter
	Options    []*Option
	Returns    result.Result  // a zero value of the type that Value returns
	Columns    []notation.Key // the keys that the result adds to a record, after the arguments

	// Value computes one result. Its arguments have their defaults. A summary gets a range.
	Value func(Call, Arguments) (result.Result, error)

	// Rounded, if not nil, computes no more than Digits of an exact result. See rounded.go.
	Rounded func(Call, Arguments) (quadl.Decimal, error)

	// HasRow, if not nil, says which arguments of a range have a row, and Rows says so in words. It
	// should pass over a bad argument only if that is FromRange: one that the user named is refused.
	HasRow func(Settings, Arguments) bool
	Rows   string

	// Table, if not nil, writes the rows of a range faster than Value would, or reports that it does
	// not serve this range. Its arguments lack their defaults.
	Table func(Call, Arguments) (served bool, err error)

	// Remark, if not nil, gives what the user should know of the arguments, or "".
	Remark func(Settings, Arguments) string
}

// Arguments has an argument for each parameter of a function, in their order.
type Arguments []notation.Argument

// Kind is the kind of the function's result.
func (f *Function) Kind() result.Kind { return f.Returns.Kind() }

// Takes reports whether the option applies to the function.
func (f *Function) Takes(option *Option) bool { return slices.Contains(f.Options, option) }

// Index is the place of the parameter with this name, or −1.
func (f *Function) Index(name string) int {
	return slices.IndexFunc(f.Parameters, func(p Parameter) bool { return p.Name == name })
}

// IsSeveral reports whether the arguments stand for more rows than one.
func (a Arguments) IsSeveral() bool { return slices.ContainsFunc(a, notation.Argument.IsSeveral) }

// HasRange reports whether an argument is a range.
func (a Arguments) HasRange() bool {
	return slices.ContainsFunc(a, func(argument notation.Argument) bool { return argument.IsRange })
}
