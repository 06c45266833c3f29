package quadl

import (
	"context"
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/app/abelian"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// Positive is the value Rational·π^PiPower·√Radicand of an L-function at a positive integer.
type Positive struct {
	Rational *big.Rat
	PiPower  int
	Radicand uint64 // squarefree
	// Rounded is the value correctly rounded to [Options.Digits] significant digits, or nil if that is 0.
	Rounded *big.Rat
}

// String is the exact value as GP reads it, such as 4/125*Pi^2*sqrt(5).
func (v Positive) String() string {
	text := bigmath.AppendDecimal(nil, v.Rational.Num())
	if !v.Rational.IsInt() {
		text = bigmath.AppendDecimal(append(text, '/'), v.Rational.Denom())
	}
	text = append(text, "*Pi"...)
	if v.PiPower != 1 {
		text = fmt.Appendf(text, "^%d", v.PiPower)
	}
	if v.Radicand != 1 {
		text = fmt.Appendf(text, "*sqrt(%d)", v.Radicand)
	}
	return string(text)
}

// PositiveL returns L(χ_D, k), for an even k if D > 0 and an odd k if D < 0. The other parity
// is refused, as its values are not of this form. D is read as by [Evaluator.L].
func (e *Evaluator) PositiveL(ctx context.Context, d int64, k int, opts Options) (Positive, error) {
	return compute(ctx, e, opts, "PositiveL", field|imprimitive, func(r value.Request) (_ Positive, err error) {
		fundamental, extraPrimes := arith.Discriminant(d), []uint64(nil)
		if opts.Field {
			fundamental, err = r.FieldDiscriminant(d)
		} else if opts.Imprimitive {
			fundamental, extraPrimes, err = r.Symbol(d)
		}
		if err != nil {
			return Positive{}, err
		}
		result, err := abelian.PositiveL(r, fundamental, extraPrimes, arith.Weight(k))
		return Positive(result), err
	})
}

// PositiveZeta returns ζ_K(k) for the field K = Q(√d), for any d > 0 and an even k.
func (e *Evaluator) PositiveZeta(ctx context.Context, d int64, k int, opts Options) (Positive, error) {
	r, err := e.request(ctx, opts, "PositiveZeta", field)
	if err != nil {
		return Positive{}, err
	}
	fundamental, err := r.FieldDiscriminant(d)
	if err != nil {
		return Positive{}, err
	}
	chi := dirichlet.Kronecker(fundamental)
	opts.Field = false
	return e.PositiveAbelianZeta(ctx, FieldOfCharacters(Label{chi.Modulus(), chi.Index()}), k, opts)
}

// PositiveAbelianZeta returns ζ_K(k), for a real field and an even k.
func (e *Evaluator) PositiveAbelianZeta(ctx context.Context, field AbelianField, k int, opts Options) (Positive, error) {
	return compute(ctx, e, opts, "PositiveAbelianZeta", 0, func(r value.Request) (Positive, error) {
		f, err := field.resolve()
		if err != nil {
			return Positive{}, err
		}
		result, err := abelian.PositiveZeta(r, f, arith.Weight(k))
		return Positive(result), err
	})
}
