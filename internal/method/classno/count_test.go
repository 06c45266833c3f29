package classno

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/sieve"
)

// plainClassNumber is Dirichlet's formula h = Σ_{n < |D|/2} χ(n) / (2 − χ(2)), for D < −4.
func plainClassNumber(d arith.Discriminant) uint64 {
	if d >= -4 {
		return 1
	}
	sum := 0
	for n := uint64(1); 2*n < d.Abs(); n++ {
		sum += d.Chi(n)
	}
	return uint64(sum / (2 - d.Chi(2)))
}

func TestAgreesWithDirichlet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range int64(3000) {
		d := arith.Discriminant(-i)
		if i >= 2900 {
			d = arith.Discriminant(-random.Int64N(500_000))
		}
		if !d.IsFundamental() {
			continue
		}
		if h, err := Count(job.New(t.Context()).WithThreads(1), d); err != nil || h != plainClassNumber(d) {
			t.Fatalf("h(%d) = %d, %v; want %d", d, h, err, plainClassNumber(d))
		}
	}
}

func TestRangeAgreesWithSieve(t *testing.T) {
	for _, first := range []uint64{0, 3, 1001, 123_456, 400_000_000} {
		counts := make([]uint32, 300)
		if err := Range(t.Context(), counts, first); err != nil {
			t.Fatal(err)
		}
		for i, count := range counts {
			if d := -arith.Discriminant(first + uint64(i)); d.IsFundamental() {
				if h, err := Count(job.New(t.Context()).WithThreads(2), d); err != nil || h != uint64(count) {
					t.Fatalf("h(%d) = %d, %v; Range has %d", d, h, err, count)
				}
			}
		}
	}
}

// The class numbers here and in TestCheck are those of PARI's quadclassunit.
func TestLarge(t *testing.T) {
	for d, want := range map[arith.Discriminant]uint64{
		-999999999983:  1259814,
		-99999999992:   124792,
		-2999999999972: 1037728,
		-9999999999995: 1051452,
		-9999999999359: 5638344,
	} {
		if h, err := Count(job.New(t.Context()).WithThreads(0), d); err != nil || h != want {
			t.Errorf("h(%d) = %d, %v; want %d", d, h, err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	for d, h := range map[arith.Discriminant]uint64{
		-999999999999999983: 1328426870,
		-999999999999999995: 441297792,
		-999999999999999976: 502023500,
		-999999999999999988: 224778900,
		-999983:             1171,
	} {
		if err := Check(d, h, 20); err != nil {
			t.Error(err)
		}
		for _, wrong := range []uint64{0, h - 2, h + 1, h + 2} {
			if err := Check(d, wrong, checkedForms); !errors.Is(err, fault.ErrCheck) {
				t.Errorf("h(%d) = %d passed as %d", d, h, wrong)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, d := range []arith.Discriminant{0, 5, -12, -1, -1e18 - 3} {
		if _, err := Count(job.New(t.Context()).WithThreads(1), d); !errors.Is(err, fault.ErrInput) {
			t.Errorf("D = %d: %v", d, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Count(job.New(ctx).WithThreads(1).WithProgress(func(float64) { cancel() }), -1e12-3); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
}

func TestLostFormsGiveNoClassNumber(t *testing.T) {
	const d = -1000003 // a prime, so that genus theory asks only for one ambiguous form
	withoutFirst, firstHalf := products(d), products(d)
	withoutFirst.Start, withoutFirst.Len = withoutFirst.S(1), withoutFirst.Len-1
	firstHalf.Len /= 2
	for check, seq := range map[string]sieve.Sequence{"genus theory": withoutFirst, "the order of a form": firstHalf} {
		h, err := countOver(job.New(t.Context()), d, seq)
		if h != 0 || !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), check) {
			t.Errorf("%s: got %d, %v", check, h, err)
		}
	}
}

func BenchmarkCount(b *testing.B) {
	for b.Loop() {
		if _, err := Count(job.New(b.Context()).WithThreads(1), -1e12-3); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(countCost(job.New(b.Context()), -1e12-3).Seconds*1e9, "estimated-ns/op")
}
