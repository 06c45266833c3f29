package table

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// A finisher turns integer values of L into the rows that were asked for, without allocating.
type finisher struct {
	*run
	k                        arith.Weight
	out                      *outlet
	value                    big.Rat
	minusK, spare, remainder big.Int
}

func (r *run) newFinisher(k arith.Weight, out *outlet) *finisher {
	f := &finisher{run: r, k: k, out: out}
	f.minusK.SetInt64(-int64(k))
	return f
}

// add delivers the row of D. Unless that is exceptional, compute gives L, or its residue.
func (f *finisher) add(ctx context.Context, d arith.Discriminant, compute func(arith.Discriminant, *big.Int) error) error {
	if f.keep != nil && !f.keep(d) {
		return nil
	}
	if p := (pair{d, f.k}); p.exceptional() {
		return f.one(ctx, p, 1, nil, f.out)
	}
	value := f.value.Num()
	if err := compute(d, value); err != nil {
		return err
	}
	if f.Bernoulli {
		value.Set(f.spare.Mul(value, &f.minusK))
	}
	if f.Modulus != nil {
		f.spare.DivMod(value, f.Modulus, &f.remainder)
		value.Set(&f.remainder)
	}
	return f.out.add(Row{d, f.k, &f.value})
}
