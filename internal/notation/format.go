package notation

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Style is an output format. Each writes a record on one line.
type Style int

// The styles, in the order of StyleNames.
const (
	Text Style = iota // 5<TAB>2<TAB>-2/5
	JSON              // {"D":"5","k":2,"value":"-2/5"}
	CSV               // 5,2,-2/5 below a header
	GP                // [5, 2, -2/5]
)

// StyleNames lists the names that ParseStyle reads.
func StyleNames() []string { return []string{"text", "json", "csv", "gp"} }

// ParseStyle reads the name of a style.
func ParseStyle(name string) (Style, error) {
	if i := slices.Index(StyleNames(), name); i >= 0 {
		return Style(i), nil
	}
	return Text, fault.Input("unknown format %s: choose text, json, csv or gp", quote(name))
}

// Format says how values are written.
type Format struct {
	Style   Style
	Digits  int      // significant digits of a rounded decimal; 0 for the exact value
	Modulus *big.Int // if not nil, the values are residues modulo this
}

// Key is a column that says which value a record holds.
type Key struct {
	Name   string
	Quoted bool // a string in JSON, whose readers round numbers beyond 2^53
}

// Layout writes records of integer keys and one value. It is immutable, so that any number of
// goroutines can append to their own buffers.
type Layout struct {
	digits  int
	header  string
	before  []string // what precedes each key; empty if the keys are left out
	opening string   // what precedes the value
	closing string
}

// Pairs is the layout of D, k and the value, which batches and tables print.
func (f Format) Pairs() *Layout { return f.Layout(Key{"D", true}, Key{"k", false}) }

// Layout is the layout of the keys and the value.
func (f Format) Layout(keys ...Key) *Layout {
	l := &Layout{digits: f.Digits}
	separator := [...]string{Text: "\t", JSON: ",", CSV: ",", GP: ", "}[f.Style]
	next := [...]string{JSON: "{", GP: "["}[f.Style]
	for _, key := range keys {
		after := separator
		if f.Style == JSON {
			if next += `"` + key.Name + `":`; key.Quoted {
				next, after = next+`"`, `",`
			}
		}
		l.before, next = append(l.before, next), after
		if f.Style == CSV {
			l.header += key.Name + ","
		}
	}
	l.opening, l.closing = next, "\n"
	switch {
	case f.Style == CSV:
		l.header += "value\n"
	case f.Style == JSON:
		l.opening, l.closing = next+`"value":"`, `"`+f.jsonModulus()+"}\n"
	case f.Style == GP && f.Modulus != nil:
		l.opening, l.closing = next+"Mod(", ", "+f.Modulus.String()+")]\n"
	case f.Style == GP:
		l.closing = "]\n"
	}
	return l
}

// Single is the layout of a command's only value: as text, it stands without its keys.
func (f Format) Single(keys ...Key) *Layout {
	if f.Style == Text {
		return f.Layout()
	}
	return f.Layout(keys...)
}

func (f Format) jsonModulus() string {
	if f.Modulus == nil {
		return ""
	}
	return `,"mod":"` + f.Modulus.String() + `"`
}

// AppendHeader appends the line that precedes all records, if the style has one.
func (l *Layout) AppendHeader(dst []byte) []byte { return append(dst, l.header...) }

// AppendRecord appends a line. It does not allocate for an exact value of a few words.
func (l *Layout) AppendRecord(dst []byte, value *big.Rat, keys ...int64) []byte {
	if value.IsInt() {
		return l.AppendFraction(dst, value.Num(), nil, keys...)
	}
	return l.AppendFraction(dst, value.Num(), value.Denom(), keys...)
}

// AppendFraction is AppendRecord for num/den in lowest terms, with den positive, or nil for 1.
func (l *Layout) AppendFraction(dst []byte, num, den *big.Int, keys ...int64) []byte {
	for i, before := range l.before {
		dst = strconv.AppendInt(append(dst, before...), keys[i], 10)
	}
	dst = appendNumber(append(dst, l.opening...), num, den, l.digits)
	return append(dst, l.closing...)
}

func appendNumber(dst []byte, num, den *big.Int, digits int) []byte {
	if digits > 0 {
		return appendRounded(dst, num, den, digits)
	}
	dst = bigmath.AppendDecimal(dst, num)
	if den != nil && den.BitLen() > 1 {
		dst = bigmath.AppendDecimal(append(dst, '/'), den)
	}
	return dst
}
