package quadl

import (
	"context"

	"github.com/quadl/quadl/internal/app/realvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// RoundedL returns what [Evaluator.L] does, for 1 ≤ k ≤ 10^9, rounded as by [Evaluator.Value]. For a large k
// that is far faster than the exact value. [Evaluator.ZetaValue] does the same for ζ_K.
func (e *Evaluator) RoundedL(ctx context.Context, d int64, k int, opts Options) (Decimal, error) {
	return compute(ctx, e, opts, "RoundedL", field|imprimitive|bernoulli, func(r value.Request) (Decimal, error) {
		fundamental, extraPrimes, err := readDiscriminant(r, d, opts)
		if err != nil {
			return Decimal{}, err
		}
		return realvalue.Negative{D: fundamental, K: arith.Weight(k), ExtraPrimes: extraPrimes}.Round(r)
	})
}

// RoundedCohen is to [Evaluator.Cohen] what [Evaluator.RoundedL] is to L.
func (e *Evaluator) RoundedCohen(ctx context.Context, k int, n int64, opts Options) (Decimal, error) {
	return compute(ctx, e, opts, "RoundedCohen", 0, func(r value.Request) (Decimal, error) {
		return realvalue.Cohen(r, arith.Weight(k), n)
	})
}
