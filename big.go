package quadl

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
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
	r, err := e.request(ctx, opts, "L", field|imprimitive|bernoulli)
	if err != nil {
		return nil, err
	}
	return r.Wide(d, arith.Weight(k), opts.Field, opts.Imprimitive)
}
