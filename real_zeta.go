package quadl

import (
	"context"
	"iter"

	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// QuadraticField is Q(√d), for any d ≠ 0 whose field has a discriminant within the limits. For a square it is Q.
func QuadraticField(d int64) (AbelianField, error) {
	r, err := Options{}.resolve(context.Background())
	if err != nil {
		return AbelianField{}, err
	}
	fundamental, err := r.FieldDiscriminant(d)
	if err != nil {
		return AbelianField{}, err
	}
	chi := dirichlet.Kronecker(fundamental)
	return FieldOfCharacters(Label{chi.Modulus(), chi.Index()}), nil
}

// ZetaValue returns ζ_K(s) at any integer s but 1, rounded as by [Evaluator.Value].
func (e *Evaluator) ZetaValue(ctx context.Context, field AbelianField, s int, opts Options) (Decimal, error) {
	row, err := only(e.ZetaValues(ctx, field, s, s, opts))
	return row.Value, err
}

// ZetaValues is [Evaluator.Values] for ζ_K.
func (e *Evaluator) ZetaValues(ctx context.Context, field AbelianField, sFrom, sTo int, opts Options) iter.Seq2[ValueRow, error] {
	return iterate(ctx, e, opts, "ZetaValue", 0, func(r value.Request, give func(ValueRow) error) error {
		f, err := field.resolve()
		if err != nil {
			return err
		}
		return realvalue.Zeta(r, f, sFrom, sTo, func(s int, x Decimal) error { return give(ValueRow{s, x}) })
	})
}

// ZetaResidue returns the residue of ζ_K at s = 1, rounded as by [Evaluator.Value].
func (e *Evaluator) ZetaResidue(ctx context.Context, field AbelianField, opts Options) (Decimal, error) {
	return compute(ctx, e, opts, "ZetaResidue", 0, func(r value.Request) (Decimal, error) {
		f, err := field.resolve()
		if err != nil {
			return Decimal{}, err
		}
		return realvalue.Residue(r, f)
	})
}
