package crt

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

func TestCombinerRebuildsSignedIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for count := 2; count < 70; count++ {
		primes := residue.Primes(0, count)
		full := NewBasis(primes)
		b := full.Combiner()
		var got big.Int
		for _, length := range []int{0, 1, 63, 64, 50 * (count - 1)} {
			want := new(big.Int)
			for bit := range length {
				want.SetBit(want, bit, random.UintN(2))
			}
			if random.IntN(2) == 0 {
				want.Neg(want)
			}
			y := make([]uint64, count+1)
			for i, p := range primes {
				y[i] = arith.MulMod(new(big.Int).Mod(want, new(big.Int).SetUint64(p)).Uint64(), full.Inverses()[i], p)
			}
			b.Combine(&got, y)
			if got.Cmp(want) != 0 {
				t.Fatalf("%d primes: got %v, want %v", count, &got, want)
			}
		}
	}
}
