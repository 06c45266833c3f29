package euler

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// powersCase is some primes from start on, and a plan whose first term has about length bits.
func powersCase(k int, start uint64, length, count int) (*plan, []uint32) {
	primes := arith.AppendPrimes(nil, start, min(start+uint64(40*count+400), 1<<32))
	scale := max(int(float64(k)*math.Log2(float64(primes[0])))+length, 32)
	return &plan{Job: job.New(context.Background()), k: arith.Weight(k), bits: scale}, primes[:min(count, len(primes))]
}

func exactPower(p *plan, prime uint32) *big.Int {
	power := new(big.Int).Exp(big.NewInt(int64(prime)), big.NewInt(int64(p.k)), nil)
	return power.Quo(new(big.Int).Lsh(big.NewInt(1), uint(p.bits)), power)
}

func TestPowersMatchExactDivision(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for i := range 3000 {
		length := rng.IntN(64<<rng.IntN(7)) - 60
		if i%500 < 2 {
			length = []int{maxLaneBits, maxDoubleBits}[i%500]
		}
		start := 2 + rng.Uint64N(2<<rng.IntN(32))%(MaxCutoff-500)
		p, primes := powersCase(2+rng.IntN(2<<rng.IntN(10)), start, length, 1+rng.IntN(12))
		got := map[string][]big.Int{"long": make([]big.Int, len(primes))}
		long, words := newLongPowers(p), newWordPowers(p)
		for j, prime := range primes {
			long.set(&got["long"][j], prime)
			if length <= maxWordBits {
				x := words.power(prime)
				got["words"] = append(got["words"], *words.setScaled(new(big.Int), x, 1, words.zeros))
			}
		}
		for _, p.Kernel = range job.Kernels() {
			route := p.Kernel.String()
			if p.hasLanes() && float64(length) <= p.chainBits() {
				got[route] = make([]big.Int, len(primes))
				newLanePowers(p).set(got[route], primes)
			}
		}
		for j, prime := range primes {
			want := exactPower(p, prime)
			for route, powers := range got {
				if miss := new(big.Int).Sub(&powers[j], want); miss.BitLen() > 1 {
					t.Fatalf("%s: 2^%d/%d^%d is off by %d bits", route, p.bits, prime, p.k, miss.BitLen())
				}
			}
		}
	}
}

func TestSumsMatchExactDivision(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 60 {
		p, primes := powersCase(2+rng.IntN(60), 2+rng.Uint64N(2<<rng.IntN(30)), rng.IntN(2*maxWordBits), 1+rng.IntN(3000))
		p.d = []arith.Discriminant{1, randomRequest(rng, 1e18, 9).D}[rng.IntN(2)]
		want := new(big.Int)
		for _, prime := range primes {
			term := exactPower(p, prime)
			want.Add(want, term.Mul(term, big.NewInt(int64(p.d.Chi(uint64(prime))))))
		}
		for _, p.Kernel = range job.Kernels() {
			w := newWorker(p)
			w.add(primes)
			if miss := new(big.Int).Sub(w.total(), want); miss.CmpAbs(big.NewInt(int64(len(primes)+1))) > 0 {
				t.Fatalf("%+v: the sum of %d primes from %d is off by %v", p, len(primes), primes[0], miss)
			}
		}
	}
}

func TestSignsMatchKronecker(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 500 {
		p, primes := powersCase(2, 2+rng.Uint64N(2<<rng.IntN(32))%(MaxCutoff-500), 0, 200)
		d := arith.Discriminant((rng.Int64N(1<<28) - 1<<27) * int64(primes[rng.IntN(len(primes))]))
		signs := make([]int32, len(primes))
		setSigns(signs, d, primes, p.Kernel)
		for i, prime := range primes {
			if int(signs[i]) != d.Chi(uint64(prime)) {
				t.Fatalf("(%d/%d) is not %d", d, prime, signs[i])
			}
		}
	}
}

// BenchmarkPowers times 8 terms by each route.
func BenchmarkPowers(b *testing.B) {
	for _, length := range []int{40, 200, 400, maxWordBits, 2000, 8000, 20000, maxLaneBits} {
		p, primes := powersCase(max(length/3, 20), 5000, length, lanes)
		signs := []int32{1, 1, 1, 1, 1, 1, 1, 1}
		routes := map[string]chainSum{}
		for _, p.Kernel = range job.Kernels() {
			if p.hasLanes() && float64(length) <= p.chainBits() {
				routes["lanes/"+p.Kernel.String()] = newLanePowers(p)
			}
		}
		if length <= maxWordBits {
			routes["words"] = newWordPowers(p)
		}
		for name, route := range routes {
			b.Run(fmt.Sprintf("bits=%d/%s", length, name), func(b *testing.B) {
				for b.Loop() {
					route.add(primes, signs)
				}
			})
		}
		for _, p.Kernel = range job.Kernels() {
			b.Run(fmt.Sprintf("bits=%d/long/%v", length, p.Kernel), func(b *testing.B) {
				long := newLongPowers(p)
				for b.Loop() {
					for _, prime := range primes {
						long.add(prime, 1)
					}
				}
			})
		}
	}
}
