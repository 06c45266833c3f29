package hecke

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/vectors"
)

func value(j job.Job, d arith.Discriminant, k arith.Weight) (*big.Rat, error) {
	plan, err := Plan(j, d, k)
	if err != nil {
		return nil, err
	}
	return plan.Run(j)
}

func TestKnownValues(t *testing.T) {
	kernels, tried := job.Kernels(), 0
	for i, v := range vectors.Values(t) {
		j := job.New(t.Context()).WithKernel(kernels[i%len(kernels)])
		if plan, err := Plan(j, v.D, v.K); err != nil || plan.Seconds > 0.02 {
			continue
		}
		tried++
		if got, err := value(j, v.D, v.K); err != nil || got.Cmp(v.L) != 0 {
			t.Fatalf("D = %d, k = %d, %v: got %v, %v; want %v", v.D, v.K, j.Kernel, got, err, v.L)
		}
	}
	if tried < 100 {
		t.Errorf("only %d values were tried", tried)
	}
}

// plainValue is −B_k(χ)/k, by Σ_{j ≤ n} C(n+1, j)·F^(n−j)·B_j(χ) = (n+1)/F · Σ_{a ≤ F} χ(a)·a^n.
func plainValue(d arith.Discriminant, k int64) *big.Rat {
	power := func(a, e int64) *big.Int { return new(big.Int).Exp(big.NewInt(a), big.NewInt(e), nil) }
	conductor := int64(d.Abs())
	var b []*big.Rat
	for n := range k + 1 {
		sum := new(big.Int)
		for a := int64(1); a <= conductor; a++ {
			sum.Add(sum, new(big.Int).Mul(power(a, n), big.NewInt((n+1)*int64(d.Chi(uint64(a))))))
		}
		next := new(big.Rat).SetFrac(sum, big.NewInt(conductor))
		for j := range n {
			factor := new(big.Int).Mul(new(big.Int).Binomial(n+1, j), power(conductor, n-j))
			next.Sub(next, new(big.Rat).Mul(new(big.Rat).SetInt(factor), b[j]))
		}
		b = append(b, next.Quo(next, big.NewRat(n+1, 1)))
	}
	return b[k].Quo(b[k], big.NewRat(-k, 1))
}

func TestAgreesWithBernoulliNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for k := arith.Weight(3); k <= 50; k++ {
		sign := arith.Discriminant(1 - 2*(k&1))
		list := []arith.Discriminant{[...]arith.Discriminant{1, -4}[k&1]}
		for len(list) < 4 {
			if d := sign * arith.Discriminant(random.IntN(200)); d.IsFundamental() {
				list = append(list, d)
			}
		}
		for _, d := range list {
			want := plainValue(d, int64(k))
			for _, kernel := range job.Kernels() {
				if got, err := value(job.New(t.Context()).WithKernel(kernel), d, k); err != nil || got.Cmp(want) != 0 {
					t.Fatalf("D = %d, k = %d, %v: got %v, %v; want %v", d, k, kernel, got, err, want)
				}
			}
		}
	}
}

func TestSeveralRounds(t *testing.T) {
	q := query{D: 1, K: 2000}
	if crt.PrimesFor(q.radiusBits()) <= roundRings*residue.Lanes {
		t.Fatal("the job fits one round")
	}
	last := 0.0
	j := job.New(t.Context()).WithThreads(1).WithProgress(func(fraction float64) {
		if fraction < last || fraction > 1 {
			t.Errorf("progress went from %v to %v", last, fraction)
		}
		last = fraction
	})
	got, err := q.value(j)
	if err != nil {
		t.Fatal(err)
	}
	// Kummer's congruence: ζ(1−2000) ≡ ζ(−1) = −1/12 modulo 1999.
	twelve := new(big.Int).Mul(got.Num(), big.NewInt(12))
	if twelve.Add(twelve, got.Denom()).Mod(twelve, big.NewInt(1999)).Sign() != 0 {
		t.Error("ζ(−1999) breaks Kummer's congruence")
	}
}

func TestAFalseWeightGivesNoValue(t *testing.T) {
	for _, q := range []query{{D: 5, K: 4}, {D: -23, K: 9}, {D: 13, K: 200}} {
		for _, lane := range []int{0, 1} {
			got, err := q.fromRelations(job.New(t.Context()), func(j job.Job, primes []uint64) ([]*relation, error) {
				relations, err := q.prepare(j, primes)
				r := relations[0]
				weight := r.ring.Get(r.weights[1])
				weight[lane] ^= 1
				r.weights[1] = r.ring.Set(weight)
				return relations, err
			})
			if got != nil || !errors.Is(err, fault.ErrCheck) {
				t.Errorf("D = %d, k = %d, one bit wrong in lane %d: got %v, %v", q.D, q.K, lane, got, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, q := range []query{{D: -23, K: 1}, {D: 1, K: 2}, {D: 5, K: 3}, {D: 1e18 - 3, K: 20}, {D: -1e18 + 5, K: 999_999}} {
		_, estimate := Plan(job.New(t.Context()), q.D, q.K)
		if _, err := value(job.New(t.Context()), q.D, q.K); !errors.Is(err, fault.ErrInput) || !errors.Is(estimate, fault.ErrInput) {
			t.Errorf("D = %d, k = %d: %v, %v", q.D, q.K, estimate, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := value(job.New(ctx).WithProgress(func(float64) { cancel() }), 1e12+1, 20); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
}

// BenchmarkValue prints the estimate beside the time.
func BenchmarkValue(b *testing.B) {
	for _, q := range []query{{D: 5, K: 4}, {D: 1e12 + 1, K: 2}, {D: -1e8 - 7, K: 11}, {D: 1e6 + 1, K: 100}, {D: -23, K: 301}, {D: 5, K: 1000}} {
		for _, kernel := range job.Kernels() {
			j := job.New(b.Context()).WithThreads(1).WithKernel(kernel)
			b.Run(fmt.Sprint(q.D, q.K, kernel), func(b *testing.B) {
				for b.Loop() {
					if _, err := q.value(j); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(q.cost(j).Seconds*1e9, "estimated-ns/op")
			})
		}
	}
}
