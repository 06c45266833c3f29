package value

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// The root package's tests compare every function with known values.

func plainPower(base uint64, n arith.Weight) *big.Int {
	return new(big.Int).Exp(new(big.Int).SetUint64(base), big.NewInt(int64(n)), nil)
}

// plainConductorFactor is Σ_{d|f} μ(d) χ_D(d) d^(k−1) σ_{2k−1}(f/d), term by term.
func plainConductorFactor(disc arith.Discriminant, k arith.Weight, f uint64) *big.Int {
	sum := new(big.Int)
	for d := uint64(1); d <= f; d++ {
		sign := disc.Chi(d)
		for _, factor := range arith.Factor(d) {
			if sign = -sign; factor.E > 1 {
				sign = 0
			}
		}
		for e := uint64(1); f%d == 0 && e <= f/d; e++ {
			if f/d%e == 0 {
				term := big.NewInt(int64(sign))
				sum.Add(sum, term.Mul(term.Mul(term, plainPower(d, k-1)), plainPower(e, 2*k-1)))
			}
		}
	}
	return sum
}

func TestConductorFactorIsTheDivisorSum(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		d := arith.FieldDiscriminant(2*r.Int64N(100) - 99)
		k, f, modulus := arith.Weight(1+r.IntN(20)), 1+r.Uint64N(300), big.NewInt(2+r.Int64N(1000))
		want := plainConductorFactor(d, k, f)
		if got := (Request{}).ConductorFactor(d, k, f); got.Cmp(want) != 0 {
			t.Fatalf("D = %d, k = %d, f = %d: got %v, want %v", d, k, f, got, want)
		}
		if got := (Request{Modulus: modulus}).ConductorFactor(d, k, f); got.Mod(got.Sub(got, want), modulus).Sign() != 0 {
			t.Fatalf("D = %d, k = %d, f = %d: wrong modulo %v", d, k, f, modulus)
		}
	}
}

func TestLowestTermsAgreesWithSetFrac(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	smooth := func() *big.Int {
		n := big.NewInt(1)
		for range r.IntN(40) {
			n.Mul(n, big.NewInt(1+r.Int64N(300)))
		}
		return n
	}
	for range 300 {
		den, numerators := smooth(), make([]*big.Int, 1+r.IntN(6))
		for i := range numerators {
			numerators[i] = new(big.Int).Mul(smooth(), big.NewInt(r.Int64N(5)-2))
		}
		values, err := lowestTerms(job.New(t.Context()), numerators, den)
		if err != nil {
			t.Fatal(err)
		}
		for i, n := range numerators {
			if want := new(big.Rat).SetFrac(n, den); values[i].String() != want.String() {
				t.Fatalf("%v/%v: got %v", n, den, values[i])
			}
		}
	}
}
