package eval

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
)

// checkCutoff is the length of the short Euler product that every value with k ≥ 2 must agree with.
const checkCutoff = 32

func (q *query) eulerJob(progress func(float64)) euler.Job {
	return euler.Job{D: q.d, K: q.k, Kernel: q.Kernel, Threads: q.Threads, Progress: progress}
}

// eulerPlan is the functional equation, with an Euler product long enough to give every bit.
func (q *query) eulerPlan() (plan[*big.Rat], error) {
	if q.k == 1 {
		return plan[*big.Rat]{}, fault.Input("the method euler needs k ≥ 2")
	}
	return plan[*big.Rat]{
		seconds: euler.ValueSeconds(q.eulerJob(nil)),
		run: func(ctx context.Context, progress func(float64)) (*big.Rat, error) {
			q.explain("Euler product: about %.0f bits, with a rigorous error bound; %s",
				max(arith.Log2Bound(q.d, q.k), 1), describeKernel(q.Kernel, q.Threads))
			return euler.Value(ctx, q.eulerJob(progress))
		},
	}, nil
}

// enclose returns a center with |den·L − center| ≤ 2^radiusBits(cutoff), where den is
// arith.Denominator. At k = 1 there is no product, and only the size of L is known.
func (q *query) enclose(ctx context.Context, cutoff uint64, progress func(float64)) (*big.Int, error) {
	if q.k == 1 {
		return new(big.Int), nil
	}
	return euler.Enclose(ctx, q.eulerJob(progress), cutoff)
}

func (q *query) radiusBits(cutoff uint64) int {
	if q.k == 1 {
		return int(math.Ceil(arith.Log2Bound(q.d, 1))) + 2 // den ≤ 3
	}
	return euler.RadiusBits(q.d, q.k, cutoff)
}

func withinRadius(offset *big.Int, radiusBits int) bool {
	return offset.CmpAbs(new(big.Int).Lsh(big.NewInt(1), uint(radiusBits))) <= 0
}

// checked makes a plan whose answer is compared with a short Euler product.
func (q *query) checked(method Method, seconds float64, run func(context.Context, func(float64)) (*big.Rat, error)) plan[*big.Rat] {
	return plan[*big.Rat]{seconds: seconds, run: func(ctx context.Context, progress func(float64)) (*big.Rat, error) {
		value, err := run(ctx, progress)
		if err != nil || q.k == 1 {
			return value, err
		}
		center, err := q.enclose(ctx, checkCutoff, nil)
		if err != nil {
			return nil, err
		}
		scale, rest := new(big.Int).QuoRem(arith.Denominator(q.d, q.k), value.Denom(), new(big.Int))
		if offset := scale.Mul(scale, value.Num()); rest.Sign() != 0 || !withinRadius(offset.Sub(offset, center), q.radiusBits(checkCutoff)) {
			return nil, fault.Check("the method %s disagrees with the Euler product at D = %d, k = %d; please report this", method, q.d, q.k)
		}
		q.explain("check: agrees with the Euler product up to %d", checkCutoff)
		return value, nil
	}}
}
