package forms

import (
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

func TestSplitLeastMatchesFactoring(t *testing.T) {
	for a := uint32(2); a < 3*maxFreshBound; a++ {
		least := arith.Factor(uint64(a))[0]
		if p, e, rest := splitLeast(a); uint64(p) != least.P || e != least.E || uint64(rest)*least.Value() != uint64(a) {
			t.Fatalf("%d: got %d^%d·%d", a, p, e, rest)
		}
	}
}

func TestGreatestPowerMatchesFactoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	for range 3000 {
		odd := oddSmoothPrimes[rng.IntN(len(oddSmoothPrimes))]
		for range rng.IntN(9) {
			odd *= oddSmoothPrimes[rng.IntN(len(oddSmoothPrimes))]
		}
		factors := arith.Factor(odd)
		want := factors[len(factors)-1]
		q, key := greatestPower(odd << rng.IntN(9))
		if q != want.Value() || key != (primePower{p: want.P, e: want.E}) || odd < smoothLimit && uint64(greatestPowers()[odd/2]) != q {
			t.Fatalf("%d: got %d = %+v", odd, q, key)
		}
	}
}
