package result

import (
	"math/big"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/wire"
)

// An Item is a result that can be the value in a row of a table, beside the rationals.
type Item interface {
	Result
	// AppendValue appends what stands after the keys of a record. It does not allocate.
	AppendValue(dst []byte, f *notation.Format) []byte
}

func (to Record) item(x Item) error {
	format := to.Layout.Format()
	return to.text(string(x.AppendValue(nil, &format)))
}

// Polynomial is an algebraic number, as a polynomial in a.
type Polynomial quadl.Polynomial

func (Polynomial) Kind() Kind { return Kind{Name: "polynomial"} }

func (p Polynomial) Print(to Record) error { return to.item(p) }

func (p Polynomial) AppendValue(dst []byte, f *notation.Format) []byte {
	if f.Style == notation.GP { // 'a is the variable, whatever a has been set to
		return notation.AppendPolynomial(dst, p, "'a")
	}
	return notation.AppendPolynomial(dst, p, "a")
}

func (p Polynomial) AppendJSON(dst []byte) []byte { return appendList(dst, p, wire.AppendRational) }

// Integers is a vector of integers, in one record.
type Integers []*big.Int

func (Integers) Kind() Kind { return Kind{Name: "integers"} }

func (v Integers) Print(to Record) error { return to.item(v) }

func (v Integers) AppendValue(dst []byte, f *notation.Format) []byte { return f.AppendIntegers(dst, v) }

func (v Integers) AppendJSON(dst []byte) []byte { return appendList(dst, v, wire.AppendInteger) }

func appendList[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}

// Real is a real number that has been rounded already.
type Real quadl.Decimal

func (Real) Kind() Kind { return Kind{Name: "real"} }

func (x Real) Print(to Record) error { return to.item(x) }

func (x Real) AppendValue(dst []byte, _ *notation.Format) []byte { return quadl.Decimal(x).Append(dst) }

func (x Real) AppendJSON(dst []byte) []byte {
	return append(quadl.Decimal(x).Append(append(dst, '"')), '"')
}
