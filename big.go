package quadl

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// LBig is [Evaluator.L] for a D that need not fit an int64. Beyond |D| = 10^18 it serves k = 1 and
// D from −10^24, where the value is the class number and assumes the generalized Riemann hypothesis.
func (e *Evaluator) LBig(ctx context.Context, d *big.Int, k int, opts Options) (*big.Rat, error) {
	if d == nil {
		return nil, fault.Input("D is missing")
	}
	if d.CmpAbs(big.NewInt(int64(arith.MaxDiscriminant))) <= 0 && (!opts.Field || k != 1 || d.Sign() >= 0) {
		return e.L(ctx, d.Int64(), k, opts)
	}
	return compute(ctx, e, opts, "L", field|imprimitive|bernoulli, func(r value.Request) (*big.Rat, error) {
		return r.Wide(d, arith.Weight(k), opts.Field, opts.Imprimitive)
	})
}
