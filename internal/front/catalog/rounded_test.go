package catalog

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
)

// The command would take the exact route to most of these small values, so the rounded one is called directly.
func TestBothRoutesPrintTheSameText(t *testing.T) {
	random, evaluator, ties, compared := rand.New(rand.NewPCG(22, 1)), quadl.New(), 0, 0
	printed := func(c Call, r result.Result) string {
		var text strings.Builder
		if err := r.Print(result.Record{Job: c.Job(), Writer: &text, Layout: notation.Format{Digits: c.Digits}.Layout()}); err != nil {
			t.Fatal(err)
		}
		return strings.TrimSpace(text.String())
	}
	for range 1500 {
		f := []*Function{L, L, L, Zeta, Cohen, positiveL, positiveZeta}[random.IntN(7)]
		c := Call{Ctx: t.Context(), Evaluator: evaluator}
		d, k := 1+random.Int64N(1<<random.IntN(11)), 2+random.Int64N(1<<random.IntN(6))
		if k%2 == 1 && random.IntN(8) > 0 {
			d = -d
		}
		a := Arguments{notation.IntegerArgument(d), notation.IntegerArgument(k)}
		switch {
		case f == Cohen:
			a = Arguments{a[1], notation.IntegerArgument(max(d, -d) - 1)}
		case f.Takes(imprimitive) && !arith.Discriminant(d).IsFundamental():
			c.Imprimitive = d&3 != 3 && random.IntN(2) == 0
			c.Field = !c.Imprimitive
		case f.Index("D") == 0 && !f.Takes(imprimitive) && random.IntN(4) == 0:
			a[0] = notation.Argument{Given: true, Name: []string{"zeta7+", "zeta16+", "zeta5", "13.3"}[random.IntN(4)]}
		}
		c.Threads, c.Digits, c.Bernoulli = 1, 1+random.IntN(40), f == L && random.IntN(3) == 0
		exact, err := f.Value(c, a)
		if err != nil && f.VariantOf != nil { // the other parity
			continue
		} else if err != nil {
			t.Fatalf("%s, %s: %v", f.Name, f.Describe(a), err)
		}
		if x, ok := exact.(result.Rational); ok {
			decimals, finite := x.Value.FloatPrec()
			significant := strings.Trim(strings.Replace(x.Value.FloatString(decimals), ".", "", 1), "-0")
			if finite && len(significant) > 1 && strings.HasSuffix(significant, "5") {
				c.Digits, ties = len(significant)-1, ties+1
			}
		}
		got, err := f.Rounded(c, a)
		if want := printed(c, exact); err != nil || got.String() != want {
			t.Errorf("%s, %s, %+v: got %v, %v; want %s", f.Name, f.Describe(a), c.Options, got, err, want)
		}
		compared++
	}
	if ties < 30 || compared < 1000 {
		t.Errorf("only %d values were compared, with %d ties", compared, ties)
	}
}
