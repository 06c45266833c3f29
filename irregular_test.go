package quadl_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/num/arith"
)

// The twin looks at the numerator of each exact value.
func TestIrregularPairsAgreeWithExactValues(t *testing.T) {
	e, rng, pairs := quadl.New(), rand.New(rand.NewPCG(8, 9)), 0
	cases := [][2]int64{{1, 3}, {1, 5}, {1, 37}, {-3, 3}, {5, 5}, {-4, 3}, {-23, 3}, {-23, 23}, {37, 37}, {-47, 5}, {12, 3}, {-35, 7}, {1e9 + 9, 7}}
	for len(cases) < 100 {
		d, p := rng.Int64N(600)-300, 3+rng.Int64N(60)
		if arith.Discriminant(d).IsFundamental() && arith.IsPrime(uint64(p)) {
			cases = append(cases, [2]int64{d, p})
		}
	}
	for i, c := range cases {
		var want []int
		for k := 1; k < int(c[1]); k++ {
			l, err := e.L(t.Context(), c[0], k, quadl.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if (c[0] < 0) == (k%2 == 1) && new(big.Int).Rem(l.Num(), big.NewInt(c[1])).Sign() == 0 {
				want = append(want, k)
			}
		}
		pairs += len(want)
		for _, opts := range []quadl.Options{{}, {DoubleCheck: true}, {Method: "bernoulli"}} {
			if opts.Method != "" && i < 13 {
				continue
			}
			if got, err := e.Irregular(t.Context(), c[0], c[1], opts); err != nil || !slices.Equal(got, want) {
				t.Errorf("D = %d, p = %d, %+v: got %v, %v; want %v", c[0], c[1], opts, got, err, want)
			}
		}
	}
	if pairs < 20 {
		t.Errorf("only %d pairs were compared", pairs)
	}
}

// The first prime with seven pairs; Buhler, Crandall, Ernvall and Metsänkylä found it.
func TestAPrimeWithSevenIrregularPairs(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a second")
	}
	got, err := quadl.New().Irregular(t.Context(), 1, 3238481, quadl.Options{})
	if err != nil || len(got) != 7 {
		t.Fatal(got, err)
	}
	for _, k := range got[:2] { // by the p-adic sum
		if l, err := quadl.New().L(t.Context(), 1, k, quadl.Options{Mod: big.NewInt(3238481)}); err != nil || l.Sign() != 0 {
			t.Errorf("k = %d has the residue %v, %v", k, l, err)
		}
	}
}

func TestIrregularRefusals(t *testing.T) {
	if got, err := quadl.New().Irregular(t.Context(), 1, 99999989, quadl.Options{Method: "euler"}); !errors.Is(err, quadl.ErrInput) {
		t.Error("a method that cannot reach every weight:", got, err)
	}
	for _, c := range [][2]int64{{1, 2}, {1, 9}, {1, -3}, {20, 5}, {0, 5}, {1, 1e9 + 7}} {
		if got, err := quadl.New().Irregular(t.Context(), c[0], c[1], quadl.Options{}); !errors.Is(err, quadl.ErrInput) {
			t.Error(c, got, err)
		}
	}
}
