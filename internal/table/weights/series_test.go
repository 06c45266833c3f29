package weights

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func character(t *testing.T, p uint64, d arith.Discriminant) *bernoulli {
	t.Helper()
	s := residueSeries{arith.NewModulus(p), 1, 300}
	b, err := s.newBernoulli(job.New(t.Context()), d, s.reduce(d).top(s.from, s.to))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestPowerSums(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, p := range []uint64{3, 5, 7, 17, 101, 1009} {
		for trials := 0; trials < 6; {
			d := arith.Discriminant(random.IntN(6000)-3000) >> random.IntN(8)
			if d == 1 || !d.IsFundamental() || d.Abs()%p == 0 {
				continue
			}
			trials++
			b := character(t, p, d)
			want := make([]uint64, b.count())
			for a := uint64(1); 2*a < d.Abs(); a++ {
				for i := range want {
					want[i] = (want[i] + uint64(int(p)+d.Chi(a))*arith.PowMod((d.Abs()-2*a)%p, b.first+2*uint64(i), p)) % p
				}
			}
			for _, kernel := range job.Kernels() {
				for i, way := range []func(job.Job) ([]uint64, error){b.directSums, b.chirpSums} {
					if got, err := way(job.New(t.Context()).WithKernel(kernel)); err != nil || !slices.Equal(got, want) {
						t.Fatalf("way %d, %v, D = %d modulo %d: got %v, %v, want %v", i, kernel, d, p, got, err, want)
					}
				}
			}
		}
	}
}

func TestEveryWrongValueIsCaught(t *testing.T) {
	j := job.New(t.Context())
	for _, p := range []uint64{7, 61, 1<<61 - 1} {
		for _, d := range []arith.Discriminant{1, 5, -4, -151} {
			b := character(t, p, d)
			values, err := b.values(j)
			if err = cmp.Or(err, b.verify(j, values)); err != nil {
				t.Fatal(err)
			}
			for i, right := range values {
				values[i] = b.Add(right, 1)
				if err := b.verify(j, values); !errors.Is(err, fault.ErrCheck) {
					t.Fatalf("D = %d modulo %d: a wrong value at %d gives %v", d, p, i, err)
				}
				values[i] = right
			}
		}
	}
}
