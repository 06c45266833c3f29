package table

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
)

// classWidth is how many integers near m share a walk over the forms: enough to outweigh its start.
func classWidth(m uint64) uint64 { return min(max(16*arith.Isqrt(m), 1<<12), 1<<21) }

// classNumbers delivers a span of weight 1, where L(χ_D, 0) = h(D) for D < −4.
func (r *run) classNumbers(ctx context.Context, s span) error {
	width, cost := classWidth(s.high), s.roughCost()
	tasks := ceilDiv(int(s.width()), int(width))
	primes := arith.AppendPrimes(nil, 3, arith.Isqrt(s.high)+1)
	defer r.meter.count(cost)
	return r.inOrder(ctx, r.threads, tasks, func(ctx context.Context, i int, out *outlet) error {
		own := s.after(uint64(i) * width).head(width)
		counts := make([]uint32, own.width())
		if err := classno.Range(ctx, counts, own.low); err != nil {
			return err
		}
		finisher := r.newFinisher(s.k, out)
		for _, offset := range own.fundamentals(nil, primes) {
			h := uint64(counts[offset])
			err := finisher.add(ctx, s.discriminant(own.low+uint64(offset)), func(d arith.Discriminant, value *big.Int) error {
				value.SetUint64(h)
				return classno.Check(d, h, 1)
			})
			if err != nil {
				return err
			}
		}
		return nil
	}, func(i int) { r.meter.show(cost, float64(i+1)/float64(tasks)) })
}
