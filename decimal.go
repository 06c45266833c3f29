package quadl

import "github.com/quadl/quadl/internal/num/decimal"

// Decimal is a real number, correctly rounded to some significant digits: Significand·10^Exponent. Its
// methods String and Append write it as the command does, and Float64 gives the nearest float64. A tie goes to
// the even digit, and the significand is 0 only for a value that is exactly 0.
type Decimal = decimal.Decimal

// Complex is a complex number whose two parts are each correctly rounded.
type Complex struct {
	Re, Im Decimal
	// Real marks a value that is proved to be real. Only then is Im 0.
	Real bool
}

// String is a + b*I or a - b*I, or a alone for a real value.
func (z Complex) String() string {
	if z.Real {
		return z.Re.String()
	}
	if z.Im.Sign() < 0 {
		return z.Re.String() + " - " + z.Im.String()[1:] + "*I"
	}
	return z.Re.String() + " + " + z.Im.String() + "*I"
}
