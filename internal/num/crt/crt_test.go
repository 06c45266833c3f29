package crt

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

func primesBelow(limit uint64, count int) []uint64 {
	var primes []uint64
	for p := limit; len(primes) < count; p-- {
		if arith.IsPrime(p) {
			primes = append(primes, p)
		}
	}
	return primes
}

func randomBits(rng *rand.Rand, n int) *big.Int {
	return new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(n)))
}

func residuesOf(x *big.Int, primes []uint64) []uint64 {
	residues := make([]uint64, len(primes))
	for i, p := range primes {
		residues[i] = new(big.Int).Mod(x, new(big.Int).SetUint64(p)).Uint64()
	}
	return residues
}

func TestCombineInvertsReduction(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, limit := range []uint64{20000, 1 << 50, 1<<64 - 1} {
		all := primesBelow(limit, 1500)
		for _, count := range []int{0, 1, 2, 3, 15, 16, 17, 33, 100, 600, 1500} {
			primes := all[:count]
			basis, product := NewBasis(primes), big.NewInt(1)
			for _, p := range primes {
				product.Mul(product, new(big.Int).SetUint64(p))
			}
			if basis.Product().Cmp(product) != 0 {
				t.Fatalf("%d primes below %d: wrong product", count, limit)
			}
			last, half := new(big.Int).Sub(product, big.NewInt(1)), new(big.Int).Rsh(product, 1)
			for _, x := range []*big.Int{new(big.Int), last, half, new(big.Int).Rand(rng, product)} {
				if basis.Combine(residuesOf(x, primes)).Cmp(x) != 0 {
					t.Fatalf("%d primes below %d: Combine misses %v", count, limit, x)
				}
			}
		}
	}
}

func TestSumOfLargestWeights(t *testing.T) {
	for _, limit := range []uint64{300, 1 << 32, 1 << 50, 1<<64 - 1} {
		primes := primesBelow(limit, 48)
		basis, want, weights := NewBasis(primes), new(big.Int), make([]uint64, len(primes))
		for i, p := range primes {
			weights[i] = p - 1
			want.Add(want, basis.Product())
			want.Sub(want, new(big.Int).Quo(basis.Product(), new(big.Int).SetUint64(p)))
		}
		if basis.Sum(weights).Cmp(want) != 0 {
			t.Errorf("primes below %d: wrong sum", limit)
		}
	}
}

// plainRational is the textbook extended Euclid.
func plainRational(x, m *big.Int, numBits int) (num, den *big.Int) {
	r0, r1, t0, t1 := new(big.Int).Set(m), new(big.Int).Set(x), big.NewInt(0), big.NewInt(1)
	for q := new(big.Int); r1.BitLen() > numBits; r0, r1, t0, t1 = r1, r0, t1, t0 {
		q.QuoRem(r0, r1, r0)
		t0.Sub(t0, q.Mul(q, t1))
	}
	if t1.Sign() < 0 {
		return r1.Neg(r1), t1.Neg(t1)
	}
	return r1, t1
}

// withQuotients builds a pair whose continued fraction has quotients of very mixed sizes.
func withQuotients(rng *rand.Rand, size int) (x, m *big.Int) {
	x, m = big.NewInt(1), big.NewInt(2)
	for m.BitLen() < size {
		q := randomBits(rng, []int{0, 0, 1, 3, 31, 64, rng.Intn(size/4 + 1)}[rng.Intn(7)])
		q.Add(q, big.NewInt(1))
		x, m = m, q.Add(q.Mul(q, m), x)
	}
	return x, m
}

func TestRationalMatchesPlainEuclid(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for trial := range 1500 {
		size := 2 + rng.Intn(300)
		if trial%25 < 2 {
			size = 2 + rng.Intn(8*lehmerBits)
		}
		x, m := withQuotients(rng, size)
		if trial%2 == 0 {
			x.Rand(rng, m)
		}
		numBits := 1 + rng.Intn(m.BitLen())
		num, den, err := Rational(t.Context(), x, m, numBits)
		wantNum, wantDen := plainRational(x, m, numBits)
		if err != nil || num.Cmp(wantNum) != 0 || den.Cmp(wantDen) != 0 {
			t.Fatalf("trial %d (%d bits down to %d) differs from plain Euclid; error %v", trial, size, numBits, err)
		}
	}
}

func TestRationalFindsTheFraction(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	m := NewBasis(primesBelow(1<<50, 1000)).Product()
	for _, numBits := range []int{1, 100, 25000, 49900} {
		want := new(big.Rat).SetFrac(randomBits(rng, numBits), randomBits(rng, m.BitLen()-numBits-2))
		want.Neg(want)
		x := new(big.Int).ModInverse(want.Denom(), m)
		num, den, err := Rational(t.Context(), x.Mod(x.Mul(x, want.Num()), m), m, numBits)
		if err != nil || num.Cmp(want.Num()) != 0 || den.Cmp(want.Denom()) != 0 {
			t.Errorf("a numerator of %d bits is not recovered; error %v", numBits, err)
		}
	}
}

func TestRationalStopsWhenCancelled(t *testing.T) {
	rng := rand.New(rand.NewSource(4))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Rational(ctx, randomBits(rng, 49990), randomBits(rng, 50000), 25000); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkBasis(b *testing.B) {
	for _, count := range []int{2, 8, 64, 600, 5000} {
		primes := primesBelow(1<<50, count)
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				NewBasis(primes).Combine(thirds(primes))
			}
		})
	}
}

func thirds(primes []uint64) []uint64 {
	residues := make([]uint64, len(primes))
	for i, p := range primes {
		residues[i] = p / 3
	}
	return residues
}

func BenchmarkRational(b *testing.B) {
	rng := rand.New(rand.NewSource(5))
	for _, size := range []int{10_000, 160_000, 1_000_000} {
		m := randomBits(rng, size)
		x := new(big.Int).Rand(rng, m)
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Rational(b.Context(), x, m, size/2); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
