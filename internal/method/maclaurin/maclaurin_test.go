package maclaurin

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A plan with more bits has another M and J. At k = 1 the constant that is left out depends on M, so
// differences of two classes are compared.
func TestSumsHoldFinerOnes(t *testing.T) {
	random, j := rand.New(rand.NewPCG(1, 2)), job.New(t.Context())
	const prec = ball.Prec(1000)
	for range 60 {
		q, bits, k := 2+random.Uint64N(2<<random.IntN(7)), 10+random.IntN(300), arith.Weight(1+random.IntN(1<<random.IntN(7)))
		ks := []arith.Weight{k, k + 1, k + 2 + arith.Weight(random.IntN(90))}
		sums := func(bits int) [][]ball.Ball {
			lists, err := New(q, q, ks, bits).Sums(j, int(q), func(a uint64) int { return int(a % q) })
			if err != nil {
				t.Fatal(err)
			}
			return lists
		}
		rough, fine := sums(bits), sums(bits+150)
		for i := range ks {
			for class := range int(q) {
				got, want := rough[i][class], fine[i][class]
				if ks[i] == 1 {
					got, want = prec.Sub(got, rough[i][0]), prec.Sub(want, fine[i][0])
				}
				if !got.Meets(want) || got.Log2Radius() > float64(-bits) {
					t.Fatalf("q = %d, k = %d, class %d at %d bits: radius 2^%.0f", q, ks[i], class, bits, got.Log2Radius())
				}
			}
		}
	}
}

func TestStirlingHoldsTheFactorial(t *testing.T) {
	series := 0
	for _, n := range []uint64{0, 1, 20, 999, 9001, 50000} {
		for _, prec := range []ball.Prec{20, 100, 900} {
			if _, _, cheaper := stirlingTerms(n, prec); cheaper {
				series++
			}
			got, err := Factorial(job.New(t.Context()), n, prec)
			if err != nil || !got.Meets(ball.Big(bigmath.Factorial(n))) || got.Log2Radius() > got.Log2()-float64(prec)+4 {
				t.Errorf("%d! at %d bits: radius 2^%.0f of 2^%.0f, %v", n, prec, got.Log2Radius(), got.Log2(), err)
			}
		}
	}
	if series < 4 {
		t.Errorf("the series was used %d times", series)
	}
}

// The gaps between the k reach each way to a power: by a word, by a long divisor and by a reciprocal.
func TestPowersAreWithinTwoUnits(t *testing.T) {
	s := summer{Plan: Plan{bits: 8000, ks: []arith.Weight{3, 60, 62, 250, 300}}}
	for _, n := range []uint64{2, 3, 1000, 65537, 1<<24 + 1} {
		visited := 0
		s.eachPower(n, func(i int, power *big.Int) {
			miss := new(big.Int).Exp(new(big.Int).SetUint64(n), big.NewInt(int64(s.ks[i])), nil)
			miss.Quo(new(big.Int).Lsh(big.NewInt(1), uint(s.scale())), miss)
			if miss.Sub(miss, power).CmpAbs(big.NewInt(1)) > 0 {
				t.Errorf("%d^−%d misses by %v units", n, s.ks[i], miss)
			}
			visited++
		})
		if visited != len(s.ks) {
			t.Errorf("n = %d has %d powers", n, visited)
		}
	}
}
