package euler

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

func weights(first, last arith.Weight) (ks []arith.Weight) {
	for k := first; k <= last; k += 2 {
		ks = append(ks, k)
	}
	return ks
}

func checkValues(t *testing.T, j job.Job, d arith.Discriminant, ks []arith.Weight, values []*big.Rat) {
	t.Helper()
	for i, k := range ks {
		if want, err := planned(j, d, k); err != nil || values[i].Cmp(want) != 0 {
			t.Fatalf("D = %d, k = %d of %d to %d: wrong, or %v", d, k, ks[0], ks[len(ks)-1], err)
		}
	}
}

func TestDescentsMatchSingleValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for i := range 40 {
		q := randomRequest(rng, 3<<rng.IntN(5), 30<<rng.IntN(6))
		q.Kernel = job.Kernels()[i%len(job.Kernels())]
		s := descent{q.K + 10, q.K + 10 + 2*arith.Weight(rng.IntN(60))}
		j, ks := q.job(t.Context()), weights(s.first, s.last)
		values := make([]*big.Rat, len(ks))
		if err := s.values(j, q.D, newReducer(t, q.D).partialSums, values); err != nil {
			t.Fatal(err)
		}
		checkValues(t, j, q.D, ks, values)
	}
}

func TestValuesMatchSingleValues(t *testing.T) {
	for d, ks := range map[arith.Discriminant][]arith.Weight{
		1: weights(2, 1500), -4: append(weights(3, 301), 501, 777), 1001: weights(2, 60), 8: {1000}, 5: nil,
	} {
		reached := 0.0
		j := job.New(t.Context()).WithThreads(3)
		values, err := Values(j.WithProgress(func(fraction float64) { reached = fraction }), d, ks)
		if err != nil || len(values) != len(ks) || ks != nil && reached < 0.999 {
			t.Fatalf("D = %d: %d values and %v, at progress %g", d, len(values), err, reached)
		}
		checkValues(t, j, d, ks, values)
	}
}

func TestValuesFail(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	j := job.New(ctx).WithProgress(func(float64) { cancel() })
	for _, ks := range [][]arith.Weight{{4, 2}, {2, 3}, {0}} {
		if _, err := Values(j, 1, ks); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%v gave %v", ks, err)
		}
	}
	if _, err := Values(j, 1, weights(2, 20000)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, not a cancellation", err)
	}
	for _, d := range []arith.Discriminant{1, 5, 12} {
		n := scaled(request{D: d, K: 30}, bernoulliValue(d, 30))
		if err := newReducer(t, d).agrees(30, n.Add(n, big.NewInt(1)), lvalue.Denominator(d, 30)); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("D = %d: a wrong value gave %v", d, err)
		}
	}
}

// BenchmarkValues times Values on one thread, beside its estimate. A single weight is one by Plan.
func BenchmarkValues(b *testing.B) {
	for _, kernel := range job.Kernels() {
		for _, c := range [][3]int{
			{1, 2, 1000}, {1, 2, 10000}, {1, 50000, 50100}, {13, 2, 3000}, {1001, 2, 1000},
			{1, 1000, 1000}, {1, 10000, 10000}, {1, 120000, 120000}, {105, 12800, 12800}, {1001, 3200, 3200}, {1e6 + 1, 10, 10}, {1e6 + 1, 2000, 2000},
		} {
			j, d, ks := job.New(b.Context()).WithKernel(kernel).WithThreads(1), arith.Discriminant(c[0]), weights(arith.Weight(c[1]), arith.Weight(c[2]))
			b.Run(fmt.Sprintf("%v/D=%d/k=%d..%d", kernel, d, c[1], c[2]), func(b *testing.B) {
				for b.Loop() {
					if _, err := Values(j, d, ks); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(1e9*ValuesCost(j, d, ks).Seconds, "estimated-ns/op")
			})
		}
	}
}
