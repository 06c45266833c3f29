package arith_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

func isPrime(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

func TestKroneckerMatchesJacobi(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50000 {
		a, odd, twos := int64(rng.Uint64())>>rng.IntN(64), rng.Uint64()>>(4+rng.IntN(60))|1, rng.IntN(4)
		want := big.Jacobi(big.NewInt(a), new(big.Int).SetUint64(odd))
		for range twos {
			want *= [8]int{0, 1, 0, -1, 0, -1, 0, 1}[a&7]
		}
		if got := arith.Kronecker(a, odd<<twos); got != want {
			t.Fatalf("(%d/%d) = %d, want %d", a, odd<<twos, got, want)
		}
	}
}

func TestFactorGivesPrimesWithTheRightProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	numbers := []uint64{1, 2, 211 * 211 * 211, 211 * 223, 3215031751, 3825123056546413051, 999999937 * 999999937,
		999983 * 999983 * 999983, math.MaxUint64, 4294967291 * 4294967279}
	for range 3000 {
		numbers = append(numbers, rng.Uint64()>>rng.IntN(64)|1<<rng.IntN(2))
	}
	for _, n := range numbers {
		product, last := uint64(1), uint64(0)
		for _, f := range arith.Factor(n) {
			if !isPrime(f.P) || f.P <= last {
				t.Fatalf("%d: %v", n, arith.Factor(n))
			}
			for last = f.P; f.E > 0; f.E-- {
				product *= f.P
			}
		}
		if product != n || arith.IsPrime(n) != isPrime(n) {
			t.Fatalf("%d: %v", n, arith.Factor(n))
		}
	}
}

func TestAppendPrimesMatchesAPrimalityTest(t *testing.T) {
	for _, span := range [][2]uint64{{0, 0}, {0, 3}, {2, 10}, {3, 3}, {9, 26}, {0, 200000}, {16381, 16412}, {1<<32 - 70000, 1 << 32}} {
		var want []uint32
		for n := span[0]; n < span[1]; n++ {
			if arith.IsPrime(n) {
				want = append(want, uint32(n))
			}
		}
		if got := arith.AppendPrimes(nil, span[0], span[1]); !slices.Equal(got, want) {
			t.Errorf("%v: got %d primes, want %d", span, len(got), len(want))
		}
	}
}

func TestWordArithmeticMatchesBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 20000 {
		a, m := rng.Uint64()>>rng.IntN(64), max(rng.Uint64()>>rng.IntN(64), 2)
		want := new(big.Int).ModInverse(new(big.Int).SetUint64(a), new(big.Int).SetUint64(m))
		if got, ok := arith.InvMod(a, m); ok != (want != nil) || ok && got != want.Uint64() {
			t.Fatalf("1/%d mod %d: got %d, want %v", a, m, got, want)
		}
		if r := a >> 32; r > 0 && (arith.Isqrt(r*r) != r || arith.Isqrt(r*r-1) != r-1) || arith.InvWord(a|1)*(a|1) != 1 {
			t.Fatalf("Isqrt or InvWord fails at %d", a)
		}
	}
}

func TestFundamentalDiscriminantsAreThoseOfFields(t *testing.T) {
	count := 0
	for _, base := range []int64{0, 1009 * 1009 * 1000003, -1e18 + 2000} {
		for n := base - 1000; n <= base+1000; n++ {
			d := arith.Discriminant(n)
			if d.IsFundamental() != (n != 0 && arith.FieldDiscriminant(n) == d) {
				t.Fatalf("%d", d)
			}
			if base == 0 && d.IsFundamental() {
				count++
			}
		}
	}
	if count != 608 { // 305 imaginary fields, 302 real ones, and Q
		t.Fatalf("%d fundamental discriminants up to 1000 in size", count)
	}
}
