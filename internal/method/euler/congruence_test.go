package euler

import (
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

func newReducer(t testing.TB, d arith.Discriminant) *reducer {
	sums, err := newPartialSums(job.New(t.Context()), d)
	if err != nil {
		t.Fatal(err)
	}
	p := plan{Job: job.New(t.Context())}
	return &reducer{partialSums: sums, hasMULX: p.hasMULX()}
}

func TestPartialSumsMatchKronecker(t *testing.T) {
	for d := arith.Discriminant(-500); d < 500; d++ {
		if d == 1 || !d.IsFundamental() {
			continue
		}
		sum := 0
		for n, got := range newReducer(t, d).values {
			sum += d.Chi(uint64(n))
			if int(got) != sum {
				t.Fatalf("D = %d: G(%d) is %d, not %d", d, n, got, sum)
			}
		}
	}
}

func TestResiduesMatchVectors(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	checked := 0
	for _, v := range readVectors(t, "values.tsv") {
		if v.D.Abs() > 1e5 {
			continue
		}
		r, want, den := newReducer(t, v.D), v.scaled(), lvalue.Denominator(v.D, v.K)
		r.hasMULX = r.hasMULX && rng.IntN(2) == 0
		from := rng.Uint64N(min(2<<rng.IntN(20), modulusLimit(v.D)-100))
		primes := arith.AppendPrimes([]uint32{3, 5, 7, 17, 31, 73, 127, 257, 8191, 65537}, from+3, from+50) // some where 2 has a small order
		if v.D.Abs() < 9 && checked%8 == 0 {
			primes = arith.AppendPrimes(primes, maxModulus-40, maxModulus)
		}
		for _, prime := range primes {
			if ell := uint64(prime); serves(v.D, v.K, ell) {
				checked++
				if r.residue(v.K, ell)*arith.BigMod(den, ell)%ell != new(big.Int).Mod(want, big.NewInt(int64(ell))).Uint64() {
					t.Fatalf("%+v: wrong modulo %d", v, ell)
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d residues were checked", checked)
	}
}

func TestAnyShareOfLowBitsGivesTheValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range 60 {
		q := randomRequest(rng, 4<<rng.IntN(8), 20<<rng.IntN(7))
		want, err := q.value(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		p := q.plan(t.Context())
		p.cutAt(randomCutoff(rng, 12))
		if got, err := p.valueWithCongruences(); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%+v, cutoff %d: wrong, or %v", q, p.cutoff, err)
		}
	}
}

func TestCongruencesCatchMissingPrimes(t *testing.T) {
	p := request{D: 1001, K: 200}.plan(t.Context())
	p.cutAt(1000)
	p.cutoff -= p.cutoff / 20
	if got, err := p.valueWithCongruences(); got != nil || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("got %v, not a failed check", err)
	}
}

// BenchmarkResidue times primes near the mean of those that a radius takes, beside the estimate for all.
func BenchmarkResidue(b *testing.B) {
	for _, d := range []arith.Discriminant{1, 5, 105, 1001, 1e6 + 1, 3e7 + 1} {
		r := newReducer(b, d)
		for _, mean := range []uint64{1e3, 1e4, 1e5, 1e6} {
			p := request{D: d, K: 123456}.plan(b.Context())
			estimate := p.lowBitsCost(2.88*float64(mean)).Seconds - p.partialSumsSeconds()
			primes, all := arith.AppendPrimes(nil, mean, mean+300), len(arith.AppendPrimes(nil, 3, 2*mean))
			b.Run(fmt.Sprintf("D=%d/mean=%d", d, mean), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					r.residue(p.k, uint64(primes[i%len(primes)]))
				}
				b.ReportMetric(1e9*estimate/float64(all), "estimated-ns/op")
			})
		}
	}
}
