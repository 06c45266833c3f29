package notation

import (
	"math/big"
	"slices"
	"strings"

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

// ParseStyle reads the name of a style in any letter case. "tsv" is Text.
func ParseStyle(name string) (Style, error) {
	if i := slices.Index(StyleNames(), strings.ToLower(name)); i >= 0 || strings.EqualFold(name, "tsv") {
		return Style(max(i, 0)), nil
	}
	return Text, fault.Input("unknown format %s: choose text (or tsv), json, csv or gp", Quote(name))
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
	Label  bool // text such as 13.10, and so a string in JSON, CSV and GP
}

// Layout writes records of keys and one value. It is immutable, so that any number of
// goroutines can append to their own buffers.
type Layout struct {
	format  Format
	header  string
	before  []string // what precedes each key; empty if the keys are left out
	opening string   // what precedes the value
	closing string
}

// separator stands between the cells of a record.
func (f Format) separator() string {
	return [...]string{Text: "\t", JSON: ",", CSV: ",", GP: ", "}[f.Style]
}

// Layout is the layout of the keys and the value.
func (f Format) Layout(keys ...Key) *Layout {
	l, next := f.keyLayout(keys)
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

// KeysOnly is the layout of records that have no value. Write each with AppendText and an empty value.
func (f Format) KeysOnly(keys ...Key) *Layout {
	l, next := f.keyLayout(keys)
	l.opening, l.closing = strings.TrimSuffix(next, f.separator()), [...]string{Text: "\n", JSON: "}\n", CSV: "\n", GP: "]\n"}[f.Style]
	if f.Style == CSV {
		l.header = strings.TrimSuffix(l.header, ",") + "\n"
	}
	return l
}

// keyLayout begins a layout. It also returns the text that follows the last key.
func (f Format) keyLayout(keys []Key) (l *Layout, next string) {
	l, next = &Layout{format: f}, [...]string{JSON: "{", GP: "["}[f.Style]
	for _, key := range keys {
		after := f.separator()
		if f.Style == JSON {
			next += `"` + key.Name + `":`
		}
		if key.Quoted && f.Style == JSON || key.Label && f.Style != Text {
			next, after = next+`"`, `"`+after
		}
		l.before, next = append(l.before, next), after
		if f.Style == CSV {
			l.header += key.Name + ","
		}
	}
	return l, next
}

// AppendSummary appends a small table with a line for each row. As text, a comment names its columns.
func (f Format) AppendSummary(dst []byte, columns []Key, rows [][]string) []byte {
	layout := f.KeysOnly(columns...)
	if f.Style == Text {
		names := make([]string, len(columns))
		for i, column := range columns {
			names[i] = column.Name
		}
		dst = layout.AppendText(append(dst, "# "...), "", names...)
	}
	dst = layout.AppendHeader(dst)
	for _, row := range rows {
		dst = layout.AppendText(dst, "", row...)
	}
	return dst
}

// Format is how the layout writes its values.
func (l *Layout) Format() Format { return l.format }

// Alone is the layout of a command's only value: as text, it stands without its keys.
func (l *Layout) Alone() *Layout {
	if l.format.Style == Text {
		return l.format.Layout()
	}
	return l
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
	for i, before := range l.before {
		dst = bigmath.AppendInt(append(dst, before...), keys[i])
	}
	var den *big.Int // Denom would allocate the 1 of an integer
	if !value.IsInt() {
		den = value.Denom()
	}
	dst = appendNumber(append(dst, l.opening...), value.Num(), den, l.format.Digits)
	return append(dst, l.closing...)
}

// Around is the text of a record with two integer keys: before its second key, between that key and the
// value, and after the value.
func (l *Layout) Around(first int64) (before, between, after string) {
	return string(bigmath.AppendInt([]byte(l.before[0]), first)) + l.before[1], l.opening, l.closing
}

// AppendText appends a line whose keys and value are already text. They must need no escaping in
// JSON, and the value must have no comma.
func (l *Layout) AppendText(dst []byte, value string, keys ...string) []byte {
	return append(append(l.appendKeys(dst, keys), value...), l.closing...)
}

// appendKeys appends all that stands before the value.
func (l *Layout) appendKeys(dst []byte, keys []string) []byte {
	for i, before := range l.before {
		dst = append(append(dst, before...), keys[i]...)
	}
	return append(dst, l.opening...)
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
