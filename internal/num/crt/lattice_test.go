package crt

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"testing"
)

// fractionsModulo returns random fractions with a common denominator, and their residues.
func fractionsModulo(rng *rand.Rand, numBits, denBits, modulusBits int) (nums, xs [Together]*big.Int, den, m *big.Int) {
	random := func(bits int) *big.Int {
		x := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
		return x.SetBit(x, bits, 1)
	}
	m = new(big.Int).Lsh(big.NewInt(1), uint(modulusBits))
	den = random(denBits)
	den.SetBit(den, 0, 1)
	inverse := new(big.Int).ModInverse(den, m)
	for i := range nums {
		nums[i] = random(numBits)
		if rng.Intn(2) == 0 {
			nums[i].Neg(nums[i])
		}
		if i == 0 { // no factor is common to all
			for new(big.Int).GCD(nil, nil, nums[i], den).BitLen() > 1 {
				nums[i].Add(nums[i], big.NewInt(1))
			}
		}
		xs[i] = new(big.Int).Mul(nums[i], inverse)
		xs[i].Mod(xs[i], m)
	}
	return nums, xs, den, m
}

func TestRationalsFindsFractionsFromAThirdMoreBits(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 60 {
		denBits := 1 + rng.Intn(1<<rng.Intn(15))
		numBits := denBits + rng.Intn(500)
		want, xs, wantDen, m := fractionsModulo(rng, numBits, denBits, numBits+denBits/Together+64+rng.Intn(200))
		nums, den, err := Rationals(t.Context(), xs, m)
		if err != nil || fmt.Sprint(nums, den) != fmt.Sprint(want, wantDen) {
			t.Fatalf("%d bits over %d, modulo %d: other fractions, error %v", numBits, denBits, m.BitLen(), err)
		}
	}
}

func TestRationalsAlwaysMeetsTheCongruences(t *testing.T) {
	_, random, _, m := fractionsModulo(rand.New(rand.NewSource(2)), 3000, 3000, 3500)
	zero, one := new(big.Int), big.NewInt(1)
	for _, xs := range [][Together]*big.Int{random, {zero, zero, zero}, {random[0], random[0], one}, {zero, random[1], zero}} {
		nums, den, err := Rationals(t.Context(), xs, m)
		for i, x := range xs {
			rest := new(big.Int).Mul(den, x)
			if err != nil || den.Sign() < 0 || rest.Mod(rest.Sub(rest, nums[i]), m).Sign() != 0 {
				t.Fatalf("residue %d is not met, error %v", i, err)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Rationals(ctx, random, m); !errors.Is(err, context.Canceled) {
		t.Fatalf("after cancelling: %v", err)
	}
}

func BenchmarkRationals(b *testing.B) {
	_, xs, _, m := fractionsModulo(rand.New(rand.NewSource(3)), 150000, 150000, 200100)
	for b.Loop() {
		if _, _, err := Rationals(b.Context(), xs, m); err != nil {
			b.Fatal(err)
		}
	}
}
