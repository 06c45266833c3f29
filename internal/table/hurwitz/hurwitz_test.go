package hurwitz

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/table/route"
)

// twelveByCounting is 12·H(m) for m < n, by listing the reduced quadratic forms, primitive or not.
func twelveByCounting(n int) []int64 {
	counts := make([]int64, n)
	counts[0] = -1
	for a := 1; 3*a*a < n; a++ {
		for b := 1 - a; b <= a; b++ {
			for c := a; 4*a*c-b*b < n; c++ {
				switch m := 4*a*c - b*b; {
				case a == c && b == 0:
					counts[m] += 6
				case a == c && b == a:
					counts[m] += 4
				case a < c || b > 0:
					counts[m] += 12
				}
			}
		}
	}
	return counts
}

func TestAgainstCounting(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 2)), twelveByCounting(4*(sieveWords+5000))
	for _, kernel := range job.Kernels() {
		arena := new(route.Arena) // is used again, with what the last division left in it
		for _, terms := range []int{sieveWords + 5000, 1, 2, 64, 65, 1 + random.IntN(1000), 1 + random.IntN(10_000)} {
			block := max(ntt.Size(terms)>>random.IntN(4), minBlock)
			h, err := compute(job.New(t.Context()).WithKernel(kernel), arena, terms, block)
			if err != nil {
				t.Fatalf("%v, %d terms in blocks of %d: %v", kernel, terms, block, err)
			}
			for m := range 4 * terms {
				if got := h.twelve(uint64(m)); got != want[m] {
					t.Fatalf("%v, %d terms in blocks of %d: 12·H(%d) = %d, want %d", kernel, terms, block, m, got, want[m])
				}
			}
		}
	}
}

func TestEveryWrongNumberIsCaught(t *testing.T) {
	if !arith.IsPrime(checkPrime) || !arith.IsPrime(checkPrime/2) {
		t.Fatal("checkPrime is not twice a prime plus 1")
	}
	j := job.New(t.Context())
	h, err := compute(j, new(route.Arena), 150, minBlock)
	if err != nil {
		t.Fatal(err)
	}
	for i := range h {
		for _, bit := range []uint64{1, 1 << lowBits} {
			if i == 0 && bit > 1 {
				continue // H(0) is not read from the series
			}
			h[i] ^= bit
			if err := h.verify(j); !errors.Is(err, fault.ErrCheck) {
				t.Fatalf("a change of %d in coefficient %d gives %v", bit, i, err)
			}
			h[i] ^= bit
		}
	}
}
