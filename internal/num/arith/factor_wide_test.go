package arith_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

func TestFactorWideFindsThePrimesPutIn(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 22))
	for range 60 {
		n := big.NewInt(1)
		var want []*big.Int
		for left := 79; left >= 2; {
			size := min(2+rng.IntN(36), left)
			p := 2 + rng.Uint64N(1<<size-2)
			for !arith.IsPrime(p) {
				p--
			}
			for repeat := 1 + rng.IntN(2); repeat > 0 && left >= size; repeat, left = repeat-1, left-size {
				want = append(want, new(big.Int).SetUint64(p))
				n.Mul(n, want[len(want)-1])
			}
		}
		slices.SortFunc(want, (*big.Int).Cmp)
		if got := arith.FactorWide(n); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v: got %v, want %v", n, got, want)
		}
	}
}
