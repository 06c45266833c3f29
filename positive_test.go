package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/num/arith"
)

// The decimals are from lfun in PARI/GP.
func TestPositiveValues(t *testing.T) {
	e, ctx := quadl.New(), t.Context()
	l := func(d int64, k int) func(quadl.Options) (quadl.Positive, error) {
		return func(opts quadl.Options) (quadl.Positive, error) { return e.PositiveL(ctx, d, k, opts) }
	}
	for _, c := range []struct {
		value          func(quadl.Options) (quadl.Positive, error)
		opts           quadl.Options
		exact, decimal string
	}{
		{l(5, 2), quadl.Options{Digits: 40}, "4/125*Pi^2*sqrt(5)", "0.7062114032597409699310031757625640276602"},
		{l(1, 2), quadl.Options{Digits: 1}, "1/6*Pi^2", "2"},
		{l(-4, 1), quadl.Options{Digits: 3}, "1/4*Pi", "0.785"},
		{l(-4, 3), quadl.Options{Digits: 1}, "1/32*Pi^3", "1"},
		{l(-4, 7), quadl.Options{Digits: 4}, "61/184320*Pi^7", "0.9996"},
		{l(-4, 7), quadl.Options{Digits: 3}, "61/184320*Pi^7", "1"},
		{l(2, 2), quadl.Options{Field: true, Digits: 30}, "1/16*Pi^2*sqrt(2)", "0.872358024954859941769695117021"},
		{l(4, 2), quadl.Options{Imprimitive: true, Digits: 5}, "1/8*Pi^2", "1.2337"},
		{func(o quadl.Options) (quadl.Positive, error) { return e.PositiveZeta(ctx, 20, 2, o) }, quadl.Options{Digits: 30}, "2/375*Pi^4*sqrt(5)", "1.16167119561863854975858263633"},
		{func(o quadl.Options) (quadl.Positive, error) { return e.PositiveZeta(ctx, 9, 4, o) }, quadl.Options{Digits: 3}, "1/90*Pi^4", "1.08"},
		{func(o quadl.Options) (quadl.Positive, error) {
			return e.PositiveAbelianZeta(ctx, quadl.RealCyclotomicField(7), 2, o)
		}, quadl.Options{Digits: 30}, "8/7203*Pi^6", "1.06776531286997577346130161727"},
	} {
		want, _ := new(big.Rat).SetString(c.decimal)
		if got, err := c.value(c.opts); err != nil || got.String() != c.exact || got.Rounded.Cmp(want) != 0 {
			t.Errorf("got %v = %v, %v; want %s = %s", got, got.Rounded, err, c.exact, c.decimal)
		}
	}
}

func TestPositiveValuesMatchTheSeries(t *testing.T) {
	random, e := rand.New(rand.NewPCG(3, 4)), quadl.New()
	for tried := 0; tried < 60; {
		n, k := random.Int64N(2000)-1000, 5+random.IntN(2<<random.IntN(9))
		if n == 0 || n&3 == 3 || (n < 0) != (k%2 == 1) {
			continue
		}
		tried++
		got, err := e.PositiveL(t.Context(), n, k, quadl.Options{Imprimitive: true, Digits: 20})
		if err != nil {
			t.Fatal(n, k, err)
		}
		want := 0.0
		for m := 3000; m > 0; m-- {
			want += float64(arith.Kronecker(n, uint64(m))) * math.Pow(float64(m), float64(-k))
		}
		rounded, _ := got.Rounded.Float64()
		if common := new(big.Int).GCD(nil, nil, got.Rational.Num(), got.Rational.Denom()); common.BitLen() != 1 || math.Abs(rounded-want) > 1e-13 {
			t.Errorf("(%d/·) at %d: got %v with the common factor %v; want %v", n, k, rounded, common, want)
		}
	}
}

func TestPositiveRefusals(t *testing.T) {
	e, ctx, none := quadl.New(), t.Context(), quadl.Options{}
	failure := func(_ quadl.Positive, err error) error { return err }
	for advice, err := range map[string]error{
		"ζ(s) has its pole":   failure(e.PositiveL(ctx, 1, 1, none)),
		"ζ_K(s) has its pole": failure(e.PositiveZeta(ctx, 5, 1, none)),
		"an even k for D > 0": failure(e.PositiveL(ctx, 5, 3, none)),
		"a real field":        failure(e.PositiveZeta(ctx, -3, 2, none)),
		"not a fundamental":   failure(e.PositiveL(ctx, 20, 2, none)),
		"at s = k":            failure(e.PositiveL(ctx, 5, 0, none)),
		"drop Options.Mod":    failure(e.PositiveL(ctx, 5, 2, quadl.Options{Mod: big.NewInt(7)})),
	} {
		if !errors.Is(err, quadl.ErrInput) || !strings.Contains(err.Error(), advice) {
			t.Errorf("got %v, want %q", err, advice)
		}
	}
}

func ExampleEvaluator_PositiveL() {
	value, _ := quadl.New().PositiveL(context.Background(), 5, 2, quadl.Options{Digits: 10})
	fmt.Println(value, value.Rounded.FloatString(10))
	// Output: 4/125*Pi^2*sqrt(5) 0.7062114033
}
