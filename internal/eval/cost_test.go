package eval

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// BenchmarkEstimates reports real time over estimated time, for a first query on one thread.
func BenchmarkEstimates(b *testing.B) {
	rng := rand.New(rand.NewPCG(16, 17))
	for _, c := range []struct {
		size int64
		k    arith.Weight
	}{{1e12, 2}, {1e12, 3}, {1e12, 10}, {1e11, 21}, {1e10, 100}, {1e9, 101}, {1e8, 300}, {1e7, 301}, {1e6, 1000}, {1e4, 3000}} {
		d := randomD(rng, c.k, c.size)
		for d.Abs() < uint64(c.size/2) || d.Abs()%24 != 1 && d.Abs()%840 != 379 {
			d = randomD(rng, c.k, c.size)
		}
		options := []Options{{Method: Closed}}
		for _, kernel := range job.Kernels()[1:] {
			options = append(options, Options{Kernel: kernel})
		}
		for _, f := range forms.Families(c.k) {
			if f.Factor(d) != 0 && c.k < 400 {
				options = append(options, Options{Level: &f.N})
			}
		}
		for _, o := range options {
			o.Threads = 1
			name := fmt.Sprintf("D=%d,k=%d,kernel=%v,%s", d, c.k, o.Kernel, o.Method)
			if o.Level != nil {
				name += "N=" + o.Level.String()
			}
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					if _, err := New(nil).Value(b.Context(), d, c.k, o); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/o.request(b.Context(), New(nil)).Cost(d, c.k).Seconds, "real/estimate")
			})
		}
	}
}

// CostMod must be what ValueMod itself asks to be admitted, wherever that sums modulo the prime alone.
func TestCostModIsThatOfTheSumTaken(t *testing.T) {
	rng, alone := rand.New(rand.NewPCG(18, 19)), 0
	for range 40 {
		k := arith.Weight(2 + rng.IntN(400))
		d, m := randomD(rng, k, 1e12), big.NewInt(1e9+7)
		r := Options{}.request(t.Context(), New(nil))
		got := r.CostMod(d, k, m)
		if got == r.Cost(d, k) {
			continue
		}
		alone++
		want := job.Estimate(t.Context(), func(ctx context.Context) error {
			_, err := r.With(r.WithContext(ctx)).ValueMod(d, k, m)
			return err
		})
		if got != want {
			t.Errorf("D = %d, k = %d: got %v, want %v", d, k, got, want)
		}
	}
	if alone == 0 {
		t.Error("no case sums modulo the prime alone")
	}
}
