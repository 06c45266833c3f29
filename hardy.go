package quadl

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/app/hardy"
	"github.com/quadl/quadl/internal/value"
)

// HardyConstant is the Hardy–Littlewood constant of a quadratic polynomial.
type HardyConstant struct {
	Value Decimal
	// Reason says why the constant is 0, and is otherwise empty.
	Reason string
	// AssumesGRH marks a constant whose class number rests on the generalized Riemann hypothesis.
	AssumesGRH bool
}

// Hardy returns the constant C = Π_p (p − ω(p))/(p − 1) of f = ax² + bx + c, which has ω(p) roots modulo p. It is
// rounded as by [Evaluator.Value]. Conjecturally f(n) is prime for about C·Σ 1/log f(n) of the n. This is the
// normalisation of Bateman and Horn, 6.6395… for x² + x + 41; many tables give half of it.
//
// The discriminant D of the field of f may be from −10^24 to 10^18. Below −10^18, or with [Options.Method]
// "classgroup", the constant comes from the class number alone, to at most 9 digits, and assumes the GRH.
func (e *Evaluator) Hardy(ctx context.Context, a, b, c *big.Int, opts Options) (HardyConstant, error) {
	return compute(ctx, e, opts, "Hardy", 0, func(r value.Request) (HardyConstant, error) {
		constant, err := hardy.Constant(r, hardy.Polynomial{A: a, B: b, C: c})
		return HardyConstant{constant.Value, constant.Reason, constant.AssumesGRH}, err
	})
}
