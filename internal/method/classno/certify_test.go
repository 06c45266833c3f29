package classno

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// fundamentalBelow is the first fundamental discriminant below d.
func fundamentalBelow(d arith.Discriminant) arith.Discriminant {
	for d--; !d.IsFundamental(); d-- {
	}
	return d
}

func TestCertifiedAgreesWithCounting(t *testing.T) {
	rng, j := rand.New(rand.NewPCG(9, 10)), job.New(t.Context()).WithThreads(1)
	for i := range 1500 {
		d := fundamentalBelow(arith.Discriminant(-4 - i))
		if i%3 == 0 {
			d = fundamentalBelow(-arith.Discriminant(math.Pow(10, 3+7.5*rng.Float64())))
		}
		want, _ := Count(j, d)
		if h, err := certified(j, d); err != nil || h != want {
			t.Fatalf("h(%d) = %d, %v; want %d", d, h, err, want)
		}
	}
}

func TestCertifiedOnGroupsOfHighRank(t *testing.T) {
	for _, k := range knownClassNumbers(t) {
		if k.d.BitLen() > 59 || testing.Short() && k.d.BitLen() > 48 {
			continue
		}
		if h, err := certified(job.New(t.Context()), arith.Discriminant(k.d.Int64())); err != nil || h != k.h {
			t.Errorf("h(%v) = %d, %v; want %d", k.d, h, err, k.h)
		}
	}
}

// plainFormsBound is Σ ρ(a) over a ≤ √(|D|/3), where the primes from y on are taken to split.
func plainFormsBound(d arith.Discriminant, y uint64) (sum uint64) {
	for a := uint64(1); 3*a*a <= d.Abs(); a++ {
		rho := uint64(1)
		for _, q := range arith.Factor(a) {
			switch chi := d.Chi(q.P); {
			case q.P >= y || chi == 1:
				rho *= 2
			case chi == -1 || q.E > 1:
				rho = 0
			}
		}
		sum += rho
	}
	return sum
}

func TestFormsBoundAgreesWithItsDefinition(t *testing.T) {
	rng, j := rand.New(rand.NewPCG(11, 12)), job.New(t.Context())
	for range 150 {
		d := fundamentalBelow(-arith.Discriminant(math.Pow(10, 1+8*rng.Float64())))
		h, _ := Count(j, d)
		exact, _ := groupOf(d).formsBound(j, 0) // which no y reaches
		if want := plainFormsBound(d, math.MaxUint64); exact != want || exact < h {
			t.Fatalf("D = %d, with h = %d: the full sum is %d, want %d", d, h, exact, want)
		}
		rough, _ := groupOf(d).formsBound(j, math.MaxUint64) // from the first band alone
		if want := plainFormsBound(d, bandWidth); rough < want || rough > want+want/4 {
			t.Fatalf("D = %d: the rough sum is %d, want a little over %d", d, rough, want)
		}
	}
}

func TestNoSubgroupIsExhibitedForAWrongOrder(t *testing.T) {
	g := groupOf(-3321607) // its class group is C63 × C3 × C3
	if err := g.exhibit(proposal{1, 567, 1}); err != nil {
		t.Error(err)
	}
	for _, wrong := range []uint64{567 * 2, 567 * 3, 567 * 7, 567 / 7, 566} {
		if err := g.exhibit(proposal{1, wrong, 1}); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("%d: %v", wrong, err)
		}
	}
}

func TestSharedSymbolsAgreeWithKronecker(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	for _, i := range []int{0, 1, sharedBands - 1, sharedBands} {
		for range 100 + (i+1)*bandWidth/symbolsPerTable {
			d := -arith.Discriminant(4*rng.Int64N(1e17>>rng.IntN(50)) + 3 + rng.Int64N(2))
			for _, s := range groupOf(d).appendSymbols(nil, i) {
				if int(s.chi) != d.Chi(uint64(s.p)) {
					t.Fatalf("χ_%d(%d) is not %d", d, s.p, s.chi)
				}
			}
		}
		if _, squares := bandAt(i); (squares != nil) != (i < sharedBands) {
			t.Errorf("band %d has %d words of tables", i, len(squares))
		}
	}
}

func BenchmarkCertified(b *testing.B) {
	for _, size := range []arith.Discriminant{1e6, 1e8, 1e10, 1e12, 1e13, 1e15, 1e18 - 1e6} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for d := -size; b.Loop(); {
				d = fundamentalBelow(d)
				if _, err := certified(job.New(b.Context()), d); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(Cost(-size, false).Seconds*1e9, "estimated-ns/op")
		})
	}
}
