package notation

import (
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/job"
)

// GP reads a sum by recursion, and overflows a stack of 8 MB at about 20,000 terms. It reads a vector
// of any length.
const maxSumTerms = 4096

// CharacterValue is Σ Coefficients[i]·z^i with z = exp(2πi/Order), the value at K of a character.
type CharacterValue struct {
	Label        string
	K            string
	Order        int
	Coefficients []*big.Rat
}

// WriteCharacter writes the line of a character's value, as a stage of j. The layout's keys are the
// label, k and the order.
func (l *Layout) WriteCharacter(j job.Job, w io.Writer, v CharacterValue) error {
	s := l.stream(j, w, v.Coefficients...)
	switch f := l.format; f.Style {
	case JSON:
		s.add(fmt.Sprintf(`{"label":%q,"k":%s,"order":%d,"coefficients":["`, v.Label, v.K, v.Order))
		s.list(v.Coefficients, `","`)
		return s.end(`"]` + f.jsonModulus() + "}\n")
	case GP: // 'z is the variable, whatever z has been set to
		s.add(fmt.Sprintf("[%q, %s, Mod(", v.Label, v.K))
		if f.Modulus != nil {
			s.add(fmt.Sprintf("Mod(1, %d)*(", f.Modulus))
		}
		if terms(v.Coefficients) > maxSumTerms {
			s.add("Polrev([")
			s.list(v.Coefficients, ", ")
			s.add("], 'z)")
		} else {
			s.polynomial(v.Coefficients, "'z")
		}
		if f.Modulus != nil {
			s.add(")")
		}
		return s.end(fmt.Sprintf(", polcyclo(%d, 'z))]\n", v.Order))
	}
	s.text = l.appendKeys(s.text, []string{v.Label, v.K, strconv.Itoa(v.Order)})
	s.polynomial(v.Coefficients, "z")
	return s.end(l.closing)
}

func terms(coefficients []*big.Rat) (count int) {
	for _, c := range coefficients {
		if c.Sign() != 0 {
			count++
		}
	}
	return count
}

func (s *stream) list(values []*big.Rat, separator string) {
	for i, value := range values {
		if i > 0 {
			s.add(separator)
		}
		s.number(value, true)
	}
}

// polynomial adds the terms as GP writes them, by falling degree: -z^2 + 4/5*z - 2.
func (s *stream) polynomial(coefficients []*big.Rat, variable string) {
	first := true
	for degree := len(coefficients) - 1; degree >= 0 && s.err == nil; degree-- {
		c := coefficients[degree]
		if c.Sign() == 0 {
			continue
		}
		s.add(termSign(c, first))
		first = false
		written := degree == 0 || !isUnit(c) || s.digits > 0
		if written {
			s.number(c, false)
		}
		s.text = appendMonomial(s.text, variable, degree, written)
	}
	if first {
		s.add("0")
	}
}

func isUnit(c *big.Rat) bool { return c.IsInt() && c.Num().BitLen() == 1 }

// termSign is what stands before the absolute value of a coefficient that is not 0.
func termSign(c *big.Rat, first bool) string {
	switch {
	case c.Sign() < 0 && first:
		return "-"
	case c.Sign() < 0:
		return " - "
	case first:
		return ""
	}
	return " + "
}

// appendMonomial appends a power of the variable, after a coefficient or in the place of a unit.
func appendMonomial(dst []byte, variable string, degree int, afterCoefficient bool) []byte {
	if degree == 0 {
		return dst
	}
	if afterCoefficient {
		dst = append(dst, '*')
	}
	dst = append(dst, variable...)
	if degree > 1 {
		dst = strconv.AppendInt(append(dst, '^'), int64(degree), 10)
	}
	return dst
}
