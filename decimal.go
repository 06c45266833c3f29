package quadl

import "github.com/quadl/quadl/internal/num/decimal"

// Decimal is a real number, correctly rounded to some significant digits: Significand·10^Exponent. Its
// methods String and Append write it as the command does.
type Decimal = decimal.Decimal
