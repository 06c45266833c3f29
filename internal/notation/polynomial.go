package notation

import (
	"fmt"
	"math/big"
	"strconv"
)

// CharacterValue is Σ Coefficients[i]·z^i with z = exp(2πi/Order), the value at K of a character.
type CharacterValue struct {
	Label        string
	K            int
	Order        int
	Coefficients []*big.Rat
}

// AppendCharacter appends the whole output for a character's value, header included.
func (f Format) AppendCharacter(dst []byte, v CharacterValue) []byte {
	switch f.Style {
	case JSON:
		dst = fmt.Appendf(dst, `{"label":%q,"k":%d,"order":%d,"coefficients":[`, v.Label, v.K, v.Order)
		for i, c := range v.Coefficients {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = append(appendNumber(append(dst, '"'), c.Num(), c.Denom(), f.Digits), '"')
		}
		dst = fmt.Appendf(dst, "]%s}", f.jsonModulus())
	case CSV:
		dst = fmt.Appendf(dst, "label,k,order,value\n%q,%d,%d,", v.Label, v.K, v.Order)
		dst = f.appendPolynomial(dst, v.Coefficients, "z")
	case GP: // 'z is the variable, whatever z has been set to
		dst = fmt.Appendf(dst, "[%q, %d, Mod(", v.Label, v.K)
		if f.Modulus != nil {
			dst = fmt.Appendf(dst, "Mod(1, %d)*(", f.Modulus)
			dst = append(f.appendPolynomial(dst, v.Coefficients, "'z"), ')')
		} else {
			dst = f.appendPolynomial(dst, v.Coefficients, "'z")
		}
		dst = fmt.Appendf(dst, ", polcyclo(%d, 'z))]", v.Order)
	default:
		dst = f.appendPolynomial(dst, v.Coefficients, "z")
	}
	return append(dst, '\n')
}

// appendPolynomial writes the terms as GP does, by falling degree: -z^2 + 4/5*z - 2.
func (f Format) appendPolynomial(dst []byte, coefficients []*big.Rat, variable string) []byte {
	start := len(dst)
	for degree := len(coefficients) - 1; degree >= 0; degree-- {
		c := coefficients[degree]
		switch first := len(dst) == start; {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0 && first:
			dst = append(dst, '-')
		case c.Sign() < 0:
			dst = append(dst, " - "...)
		case !first:
			dst = append(dst, " + "...)
		}
		if unit := c.IsInt() && c.Num().BitLen() == 1 && f.Digits == 0; degree == 0 || !unit {
			if dst = appendNumber(dst, new(big.Int).Abs(c.Num()), c.Denom(), f.Digits); degree > 0 {
				dst = append(dst, '*')
			}
		}
		if degree > 0 {
			dst = append(dst, variable...)
		}
		if degree > 1 {
			dst = strconv.AppendInt(append(dst, '^'), int64(degree), 10)
		}
	}
	if len(dst) == start {
		dst = append(dst, '0')
	}
	return dst
}
