package notation

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// These functions write values of several short numbers, for the rows of a table. They do not allocate.

// AppendPolynomial appends Σ coefficients[i]·variable^i exactly, as GP writes it: -1/2016*a - 58/21.
func AppendPolynomial(dst []byte, coefficients []*big.Rat, variable string) []byte {
	if len(coefficients) == 1 && coefficients[0].IsInt() {
		return bigmath.AppendDecimal(dst, coefficients[0].Num())
	}
	start := len(dst)
	for degree := len(coefficients) - 1; degree >= 0; degree-- {
		c := coefficients[degree]
		if c.Sign() == 0 {
			continue
		}
		dst = append(dst, termSign(c, len(dst) == start)...)
		written := degree == 0 || !isUnit(c)
		if written {
			dst = appendAbs(dst, c)
		}
		dst = appendMonomial(dst, variable, degree, written)
	}
	if len(dst) == start {
		return append(dst, '0')
	}
	return dst
}

// appendAbs follows a sign if c is negative. The number's own minus is written over that sign's last byte.
func appendAbs(dst []byte, c *big.Rat) []byte {
	var den *big.Int // Denom would allocate the 1 of an integer
	if !c.IsInt() {
		den = c.Denom()
	}
	if c.Sign() > 0 {
		return appendNumber(dst, c.Num(), den, 0)
	}
	at, last := len(dst)-1, dst[len(dst)-1]
	dst = appendNumber(dst[:at], c.Num(), den, 0)
	dst[at] = last
	return dst
}

// AppendIntegers appends a vector: as further columns of text, between spaces in the one cell of CSV, and
// as [1, 2] for GP and in the string of JSON.
func (f Format) AppendIntegers(dst []byte, integers []*big.Int) []byte {
	separator, bracketed := [...]string{Text: "\t", JSON: ", ", CSV: " ", GP: ", "}[f.Style], f.Style == JSON || f.Style == GP
	if bracketed {
		dst = append(dst, '[')
	}
	for i, n := range integers {
		if i > 0 {
			dst = append(dst, separator...)
		}
		dst = bigmath.AppendDecimal(dst, n)
	}
	if bracketed {
		dst = append(dst, ']')
	}
	return dst
}
