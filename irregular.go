package quadl

import (
	"context"

	"github.com/quadl/quadl/internal/app/irregular"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// Irregular returns, rising, the k from 1 to p − 1 with χ_D(−1) = (−1)^k for which the odd prime p
// divides the numerator of L(χ_D, 1−k). For D = 1 these make Kummer's irregular pairs (p, k). The
// limit is p ≤ 10^9, as memory allows.
func (e *Evaluator) Irregular(ctx context.Context, d, p int64, opts Options) ([]int, error) {
	return compute(ctx, e, opts, "Irregular", field, func(r value.Request) (_ []int, err error) {
		if opts.Mod != nil || opts.Digits != 0 {
			return nil, fault.Input("Options.Mod and Options.Digits do not apply to irregular pairs")
		}
		discriminant := arith.Discriminant(d)
		if opts.Field {
			if discriminant, err = r.FieldDiscriminant(d); err != nil {
				return nil, err
			}
		}
		return irregular.Weights(r, discriminant, p)
	})
}
