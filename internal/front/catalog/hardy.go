package catalog

import (
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
)

var hardy = &Function{
	Name: "hardy", Title: "C",
	Usage: "the Hardy–Littlewood constant of a quadratic polynomial",
	Help: `Prints C = Π (p − ω(p))/(p − 1) over the primes, where the polynomial f has ω(p) roots modulo p.
Conjecturally f(n) is prime for about C·Σ 1/log f(n) of the n. This is Bateman and Horn's constant, and
many tables give half of it. It has 30 digits, or as many as --digits asks for.

Examples:
  query hardy x^2+x+41                               6.6395…
  query hardy x^2+x+2                                0, as every value is even
  query hardy x^2+x+2457080965043150051 --digits 5   from the class number, assuming the GRH`,
	Parameters: []Parameter{{Name: "polynomial", Type: Type{
		Parse: parseQuadratic, Holds: batch.Text, Aliases: []string{"f", "poly"}, Key: notation.Key{Label: true},
	}}},
	Options: fromLValues(digits),
	Returns: result.Real{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		f, err := notation.ParseQuadratic(a[0].Name)
		if err != nil {
			return nil, err
		}
		constant, err := c.Evaluator.Hardy(c.Ctx, f.A, f.B, f.C, c.Options)
		switch {
		case constant.Reason != "":
			c.Note("the constant is 0: " + constant.Reason)
		case constant.AssumesGRH:
			c.Note("these digits assume the generalized Riemann hypothesis")
		}
		if c.Alone && constant.Value.Sign() != 0 {
			c.Note("this is the constant of Bateman and Horn; many tables give half of it")
		}
		return rounded(constant.Value, err)
	},
}

func parseQuadratic(_ Settings, _, text string) (notation.Argument, error) {
	f, err := notation.ParseQuadratic(text)
	if err != nil {
		return notation.Argument{}, err
	}
	return notation.Argument{Given: true, Name: f.String()}, nil
}
