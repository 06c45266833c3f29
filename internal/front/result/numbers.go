package result

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/wire"
)

// Rational is an exact value or a residue.
type Rational struct{ Value *big.Rat }

func (Rational) Kind() Kind { return Kind{Name: "rational"} }

func (x Rational) Print(to Record) error {
	return to.Layout.WriteRecord(to.Job, to.Writer, x.Value, to.Keys...)
}

func (x Rational) AppendJSON(dst []byte) []byte { return wire.AppendRational(dst, x.Value) }

// Count is a small integer, such as a λ-invariant.
type Count int

func (Count) Kind() Kind { return Kind{Name: "count"} }

func (n Count) Print(to Record) error { return to.text(strconv.Itoa(int(n))) }

func (n Count) AppendJSON(dst []byte) []byte { return strconv.AppendInt(dst, int64(n), 10) }

// Positive is a rational times a power of π and a square root.
type Positive quadl.Positive

func (Positive) Kind() Kind { return Kind{Name: "positive"} }

func (x Positive) Print(to Record) error {
	if x.Rounded != nil {
		return Rational{x.Rounded}.Print(to)
	}
	return to.text(quadl.Positive(x).String())
}

func (x Positive) AppendJSON(dst []byte) []byte {
	rounded := wire.Null
	if x.Rounded != nil {
		rounded = wire.Rational(x.Rounded)
	}
	return wire.Object{}.With("rational", wire.Rational(x.Rational)).With("pi_power", wire.Small(x.PiPower)).
		With("radicand", wire.Large(int64(x.Radicand))).With("rounded", rounded).AppendTo(dst)
}

// Padic is a p-adic number, known modulo a power of p.
type Padic quadl.PadicNumber

func (Padic) Kind() Kind { return Kind{Name: "padic"} }

func (x Padic) Print(to Record) error { return to.text(quadl.PadicNumber(x).String()) }

func (x Padic) AppendJSON(dst []byte) []byte {
	return wire.Object{}.With("value", wire.Rational(x.Value)).With("p", wire.Large(x.P)).With("prec", wire.Small(x.Precision)).AppendTo(dst)
}

// Cyclotomic is the value of a character, a polynomial in a root of unity. Its record has the keys
// label and k, and it supplies a third, the order of the root.
type Cyclotomic quadl.Cyclotomic

func (Cyclotomic) Kind() Kind { return Kind{Name: "cyclotomic"} }

func (x Cyclotomic) Print(to Record) error {
	return to.Layout.WriteCharacter(to.Job, to.Writer, notation.CharacterValue{
		Label: to.Keys[0], K: to.Keys[1], Order: x.Order, Coefficients: x.Coefficients,
	})
}

// AppendJSON grows dst only once, since the text may take much of the memory allowed.
func (x Cyclotomic) AppendJSON(dst []byte) []byte {
	size := 64
	for _, c := range x.Coefficients {
		size += (c.Num().BitLen()+c.Denom().BitLen())/4 + len(`"-0x0/0x0",`)
	}
	dst = fmt.Appendf(slices.Grow(dst, size), `{"order":%d,"coefficients":[`, x.Order)
	for i, c := range x.Coefficients {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = wire.AppendRational(dst, c)
	}
	return append(dst, "]}"...)
}
