package notation

import (
	"math/big"
	"strings"

	"github.com/quadl/quadl/internal/fault"
)

// Quadratic is the polynomial Ax² + Bx + C.
type Quadratic struct{ A, B, C *big.Int }

// ParseQuadratic reads a polynomial in x of degree 2, with integer coefficients.
func ParseQuadratic(text string) (Quadratic, error) {
	f, degree, err := readQuadratic(text)
	if err == nil && (degree > 2 || f.A.Sign() == 0) {
		err = fault.Input("%s is not a polynomial of degree 2 in x: give one such as x^2+x+41", Quote(text))
	}
	return f, err
}

// readQuadratic finds the coefficients from the values at −1, 0 and 1. They are right if the degree, as it
// is written, is at most 2.
func readQuadratic(text string) (f Quadratic, degree int, err error) {
	plain := strings.NewReplacer("X", "x", "x²", "x^2", "x³", "x^3", "{", "(", "}", ")", "$", "").Replace(text) // TeX too
	var at [3]value
	for i := range at {
		at[i], err = evaluate(plain, big.NewInt(int64(i-1)))
		if err != nil {
			return f, 0, err
		}
	}
	f = Quadratic{new(big.Int).Sub(at[2].Int, at[1].Int), new(big.Int).Sub(at[2].Int, at[0].Int), at[1].Int}
	f.A.Sub(f.A, f.B.Rsh(f.B, 1))
	return f, at[0].degree, nil
}

// String is the polynomial as GP reads it, without spaces: 2*x^2-x+3.
func (f Quadratic) String() string {
	var text strings.Builder
	for i, c := range []*big.Int{f.A, f.B, f.C} {
		if c.Sign() > 0 && text.Len() > 0 {
			text.WriteByte('+')
		}
		power := []string{"*x^2", "*x", ""}[i]
		switch {
		case c.BitLen() == 1 && power != "":
			text.WriteString(strings.TrimSuffix(c.String(), "1") + power[1:])
		case c.Sign() != 0:
			text.WriteString(c.String() + power)
		}
	}
	return text.String()
}
