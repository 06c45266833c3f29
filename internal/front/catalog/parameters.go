package catalog

import (
	"math/big"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
)

// A Parameter is one input of a function.
type Parameter struct {
	Name string
	Type

	// Flag, if not empty, is the help of the flag that gives the argument on the command line. Otherwise
	// the argument is given by its place.
	Flag string
	// Default, if not nil, makes the argument optional. It may look at the arguments before this one.
	Default func(Arguments) (int64, error)
	// Shown says which records have the argument as a key.
	Shown Shown
	// Whole marks the range that a summary is taken over.
	Whole bool
}

// Shown says which records have an argument as a key.
type Shown int

// An argument that is never shown cannot be a range.
const (
	Always       Shown = iota
	AmongSeveral       // the records of a range or a list
	Never
)

// A Type is how one kind of argument is read and written, by every front end.
type Type struct {
	// Parse reads one argument; name says in errors what the text stands for.
	Parse   func(s Settings, name, text string) (notation.Argument, error)
	Choices []string // for completion

	Holds   batch.Content
	Aliases []string // other names of its column in a list's header
	Key     notation.Key
	// NamedKey, if it has a name, replaces Key for an argument that is a name and no number.
	NamedKey notation.Key
	// ListFlag, if not empty, is a flag that gives the argument as a list of Conrey labels.
	ListFlag string
	IsWeight bool // serve sends it as a JSON number
}

// KeyOf is the key under which a record shows the argument.
func (p Parameter) KeyOf(a notation.Argument) notation.Key {
	if a.Name != "" && p.NamedKey.Name != "" {
		return p.NamedKey
	}
	key := p.Key
	key.Name = p.Name
	return key
}

// Read reads an argument that may be a range.
func (p Parameter) Read(s Settings, name, text string) (notation.Argument, error) {
	if p.Shown == Never {
		return p.Parse(s, name, text)
	}
	return notation.ParseRange(name, text, func(end string) (notation.Argument, error) { return p.Parse(s, name, end) })
}

// Subject is the place of the parameter that a table runs over and a plain list holds: the
// discriminant or character, or else the last parameter that has no default.
func (f *Function) Subject() (subject int) {
	for i, p := range f.Parameters {
		if p.Holds == batch.Discriminant || p.Holds == batch.Character {
			return i
		}
		if p.Default == nil {
			subject = i
		}
	}
	return subject
}

// Shown lists the places of the arguments that a record has as keys.
func (f *Function) Shown(several bool) (places []int) {
	for i, p := range f.Parameters {
		if p.Shown == Always || p.Shown == AmongSeveral && several {
			places = append(places, i)
		}
	}
	return places
}

// withDefaults fills in the arguments that were left out. It does not change a.
func (f *Function) withDefaults(a Arguments) (Arguments, error) {
	for i, p := range f.Parameters {
		if a[i].Given || p.Default == nil {
			continue
		}
		n, err := p.Default(a)
		if err != nil {
			return a, err
		}
		a = slices.Clone(a)
		a[i] = notation.IntegerArgument(n)
	}
	return a, nil
}

func constant(n int64) func(Arguments) (int64, error) {
	return func(Arguments) (int64, error) { return n, nil }
}

// whole marks a parameter as the range that a summary is taken over.
func whole(p Parameter) Parameter {
	p.Whole = true
	return p
}

// The parameters that several functions have.
var (
	discriminant = Parameter{Name: "D", Type: discriminants(parseDiscriminant)}
	weight       = Parameter{Name: "k", Type: Type{Parse: parseWeight, Aliases: []string{"weight"}, IsWeight: true}}
	prime        = Parameter{Name: "p", Type: Type{Parse: parseInteger, Aliases: []string{"prime"}}} // tested where it is used

	// wideDiscriminant lets a D below −10^18 through, as it has a class number.
	wideDiscriminant = Parameter{Name: "D", Type: discriminants(parseWideDiscriminant)}

	// numberField is a quadratic field by its D, or an abelian field by its name.
	numberField = Parameter{Name: "D", Type: Type{
		Parse: parseNumberField, Holds: batch.Discriminant, Aliases: discriminant.Aliases, Key: discriminant.Key,
		NamedKey: notation.Key{Name: "field", Label: true}, ListFlag: "characters",
	}}

	// characters is one character, an orbit or a modulus.
	characters = Parameter{Name: "label", Type: Type{
		Parse: parseCharacters, Holds: batch.Character, Key: notation.Key{Label: true},
		Aliases: []string{"conrey", "character", "char", "chi", "χ", "orbit"},
	}}
)

// The types that several parameters have.
var (
	integer  = Type{Parse: parseInteger, Key: notation.Key{Quoted: true}}
	rational = Type{Parse: parseRational, Holds: batch.Text, Key: notation.Key{Quoted: true}}
)

func discriminants(parse func(Settings, string, string) (notation.Argument, error)) Type {
	return Type{Parse: parse, Holds: batch.Discriminant, Aliases: []string{"disc", "discriminant", "δ"}, Key: notation.Key{Quoted: true}}
}

// between is the type of the small integers from low to high.
func between(low, high int64, choices ...string) Type {
	return Type{Choices: choices, Parse: func(_ Settings, name, text string) (notation.Argument, error) {
		n, err := notation.ParseBounded(name, text, low, high)
		return notation.IntegerArgument(n), err
	}}
}

func parseInteger(_ Settings, name, text string) (notation.Argument, error) {
	n, err := notation.ParseInteger(name, text)
	return notation.IntegerArgument(n), err
}

func parseWeight(s Settings, _, text string) (notation.Argument, error) {
	k, err := notation.Weights{Zero: s.Bernoulli, Rounded: s.mayRound, Huge: s.Mod != nil}.Parse(text)
	return notation.IntegerArgument(int64(k)), err
}

func parseRational(_ Settings, name, text string) (notation.Argument, error) {
	x, err := notation.ParseRational(name, text)
	if err == nil && x.IsInt() && x.Num().CmpAbs(big.NewInt(1e18)) <= 0 {
		return notation.IntegerArgument(x.Num().Int64()), nil
	}
	return notation.Argument{Given: true, Wide: x}, err
}

func parseDiscriminant(_ Settings, name, text string) (notation.Argument, error) {
	d, err := notation.ParseDiscriminant(name, text)
	return notation.IntegerArgument(d), err
}

func parseWideDiscriminant(s Settings, name, text string) (notation.Argument, error) {
	a, err := parseDiscriminant(s, name, text)
	if err == nil {
		return a, nil
	}
	if d, wideErr := notation.ParseBigDiscriminant(name, text); wideErr == nil && d.Sign() < 0 {
		return notation.Argument{Given: true, Wide: new(big.Rat).SetInt(d)}, nil
	}
	return a, err
}

// parseNumberField takes Conrey labels only in brackets, as 7.2 alone may be a mistyped number.
func parseNumberField(s Settings, name, text string) (notation.Argument, error) {
	if strings.HasPrefix(text, "[") {
		labels, err := notation.ParseLabels(text)
		names := make([]string, len(labels))
		for i, label := range labels {
			names[i] = label.String()
		}
		return notation.Argument{Given: true, Name: strings.Join(names, ",")}, err
	}
	if cyclotomic, found, err := notation.ParseCyclotomic(text); found {
		return notation.Argument{Given: true, Name: cyclotomic.String()}, err
	}
	return parseDiscriminant(s, name, text)
}

func parseCharacters(_ Settings, _, text string) (notation.Argument, error) {
	c, err := notation.ParseCharacters(text)
	return notation.Argument{Given: true, Characters: c}, err
}
