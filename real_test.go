package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/vectors"
)

func scanned[T any](t *testing.T, text string) (x T) {
	if _, err := fmt.Sscan(text, &x); err != nil {
		t.Fatal(text, err)
	}
	return x
}

// sameDecimal reports whether two texts are one number, however each places its point.
func sameDecimal(got fmt.Stringer, want string) bool {
	x, _ := new(big.Rat).SetString(got.String())
	y, ok := new(big.Rat).SetString(want)
	return ok && x.Cmp(y) == 0
}

func TestValueVectors(t *testing.T) {
	e, ctx := quadl.New(), t.Context()
	for i, row := range vectors.Rows(t, "positive.tsv") {
		got, err := e.Value(ctx, scanned[int64](t, row[0]), scanned[int](t, row[1]), quadl.Options{DoubleCheck: i%4 == 0})
		if err != nil || got.String() != row[2] {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
	}
	for _, row := range vectors.Rows(t, "derivative.tsv") {
		got, err := e.Derivative(ctx, scanned[int64](t, row[0]), 1-scanned[int](t, row[1]), quadl.Options{})
		if err != nil || !sameDecimal(got, row[2]) {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
	}
	for _, row := range vectors.Rows(t, "positive-char.tsv") {
		q, n, _ := strings.Cut(row[0], ".")
		got, err := e.CharacterValue(ctx, scanned[uint64](t, q), scanned[uint64](t, n), scanned[int](t, row[1]), quadl.Options{DoubleCheck: true})
		if err != nil || !sameDecimal(got.Re, row[2]) || !sameDecimal(got.Im, row[3]) {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
	}
}

// Every method that serves gives the rows that the cheapest routes give, and so does each character alone.
func TestRoutesOfValuesAgree(t *testing.T) {
	e, random, served := quadl.New(), rand.New(rand.NewPCG(21, 22)), map[string]int{}
	cases := 36
	if testing.Short() {
		cases = 8
	}
	for i := range cases {
		q := 1 + random.Uint64N(8<<random.IntN(6))
		indices, _ := quadl.ConreyIndices(q)
		from := random.IntN(16<<(i%2*2)) - 8<<(i%2*2)
		list, one := e.CharacterValues, e.CharacterValue
		if i%4 == 3 {
			list, one, from = e.CharacterDerivatives, e.CharacterDerivative, -max(from, -from)-1
		}
		opts := quadl.Options{Digits: 1 + random.IntN(40), Primitive: i%3 == 0, DoubleCheck: i%5 == 0, Threads: i % 3}
		var want []quadl.CharacterValueRow
		for row, err := range list(t.Context(), q, indices, from, from+2, opts) {
			if err != nil {
				t.Fatal(q, from, opts, err)
			}
			want = append(want, row)
		}
		opts.DoubleCheck = false
		for _, opts.Method = range []string{"auto", "euler", "approx", "bernoulli"} {
			for range 3 {
				row := want[random.IntN(len(want))]
				ask := func(ctx context.Context) (quadl.Complex, error) { return one(ctx, q, row.Label.Index, row.S, opts) }
				if job.Estimate(t.Context(), func(ctx context.Context) error { _, err := ask(ctx); return err }).Seconds > 0.02 {
					continue
				}
				got, err := ask(t.Context())
				if opts.Method == "euler" && errors.Is(err, quadl.ErrInput) {
					continue
				}
				served[opts.Method]++
				if err != nil || got.String() != row.Value.String() {
					t.Errorf("%v with %+v: got %v, %v", row, opts, got, err)
				}
			}
		}
	}
	if min(served["euler"], served["approx"], served["bernoulli"]) < cases/2 {
		t.Errorf("served only %v", served)
	}
}

// With few digits, many of these are ties.
func TestValuesRoundTheExactOnes(t *testing.T) {
	e, ctx, random := quadl.New(), t.Context(), rand.New(rand.NewPCG(23, 24))
	for i := range 300 {
		d, k := 4*(random.Int64N(2<<(i%10))-1<<(i%10))+1, 1+random.IntN(2<<random.IntN(7))
		opts := quadl.Options{Imprimitive: true, Digits: 1 + random.IntN(2<<random.IntN(5))}
		check := func(name string, got quadl.Decimal, err error, exact *big.Rat) {
			if want := decimal.FromFraction(exact.Num(), exact.Denom(), opts.Digits); err != nil || got.String() != want.String() {
				t.Errorf("%s for D = %d, k = %d, %+v: got %v, %v, want %v", name, d, k, opts, got, err, want)
			}
		}
		exact, _ := e.L(ctx, d, k, opts)
		opts.Method = []string{"auto", "approx", "bernoulli"}[i%3]
		got, err := e.Value(ctx, d, 1-k, opts)
		check("L", got, err, exact)
		if fundamental := arith.FieldDiscriminant(d); fundamental.Fits(arith.Weight(k)) {
			got, err = e.Value(ctx, d, k, opts)
			closed, _ := e.PositiveL(ctx, d, k, quadl.Options{Imprimitive: true, Digits: opts.Digits})
			check("L at k", got, err, closed.Rounded)
		}
		if i%4 == 0 {
			field := quadl.RealCyclotomicField(uint64(1 + i/4%40))
			exact, _ = e.AbelianZeta(ctx, field, k, quadl.Options{})
			got, err = e.ZetaValue(ctx, field, 1-k, quadl.Options{Digits: opts.Digits, Method: opts.Method, DoubleCheck: i%8 == 0})
			check(field.String(), got, err, exact)
		}
	}
}

func TestKnownValues(t *testing.T) {
	e, ctx := quadl.New(), t.Context()
	digits := func(n int) quadl.Options { return quadl.Options{Digits: n} }
	is := func(want string) func(fmt.Stringer, error) {
		return func(got fmt.Stringer, err error) {
			t.Helper()
			if err != nil || got.String() != want {
				t.Errorf("got %v, %v, want %s", got, err, want)
			}
		}
	}
	gaussian, _ := quadl.QuadraticField(-1)
	is("0.915965594177219015054603514932")(e.Value(ctx, -4, 2, quadl.Options{}))
	is("4.98318e57675253")(e.Value(ctx, 1, 1-1e7, digits(6)))
	is("1.0000")(e.Value(ctx, -163, 1e9, digits(5)))
	is("0")(e.Value(ctx, 5, 0, digits(5)))
	is("-0.50")(e.Value(ctx, 1, 0, digits(2)))
	is("-0.2")(e.ZetaValue(ctx, gaussian, 0, digits(1))) // −1/4 is a tie
	is("0.7853981634")(e.ZetaResidue(ctx, gaussian, digits(10)))
	is("1.00")(e.ZetaResidue(ctx, quadl.AbelianField{}, digits(3)))
	is("1.067786228414697")(e.ZetaValue(ctx, quadl.CyclotomicField(7), 2, quadl.Options{Digits: 16, DoubleCheck: true}))
	is("0.600 + 0.200*I")(e.CharacterValue(ctx, 5, 2, 0, digits(3)))
	is("0.600 - 0.200*I")(e.CharacterValue(ctx, 5, 3, 0, digits(3)))
	is("1.00 + 9.33e-302*I")(e.CharacterValue(ctx, 5, 2, 1000, digits(3)))
	is("0")(e.CharacterDerivative(ctx, 55, 34, 0, digits(3))) // χ_5(11) = 1 makes the zero double
}

// The parts of these values are rational, and some are 0 or a tie.
func TestGaussianValuesRoundTheExactOnes(t *testing.T) {
	e, zeros := quadl.New(), 0
	for q := uint64(5); q < 90; q++ {
		indices, _ := quadl.ConreyIndices(q)
		for _, n := range indices {
			for k := 1; k <= 3 && arith.PowMod(n, 4, q) == 1 && n*n%q != 1; k++ {
				exact, _ := e.Character(t.Context(), q, n, k, quadl.Options{})
				got, err := e.CharacterValue(t.Context(), q, n, 1-k, quadl.Options{Digits: 1})
				for i, part := range []quadl.Decimal{got.Re, got.Im} {
					want := exact.Coefficients[i]
					if err != nil || part.String() != decimal.FromFraction(want.Num(), want.Denom(), 1).String() {
						t.Errorf("%d.%d at k = %d: got %v, %v for %v", q, n, k, got, err, exact)
					}
				}
				if got.Real && got.Re.Sign() != 0 {
					zeros++
				}
			}
		}
	}
	if zeros == 0 {
		t.Error("no value was real")
	}
}

func TestRefusedValues(t *testing.T) {
	e, ctx := quadl.New(), t.Context()
	refused := func(advice string) func(fmt.Stringer, error) {
		return func(_ fmt.Stringer, err error) {
			t.Helper()
			if !errors.Is(err, quadl.ErrInput) && !errors.Is(err, quadl.ErrTooLong) || !strings.Contains(err.Error(), advice) {
				t.Errorf("got %v, want %q", err, advice)
			}
		}
	}
	refused("pole")(e.Value(ctx, 1, 1, quadl.Options{}))
	refused("pole")(e.CharacterValue(ctx, 6, 1, 1, quadl.Options{}))
	refused("pole")(e.ZetaValue(ctx, quadl.CyclotomicField(5), 1, quadl.Options{}))
	refused("fundamental")(e.Value(ctx, 20, 2, quadl.Options{}))
	refused("10^9")(e.Value(ctx, 5, -2e9, quadl.Options{}))
	refused("trivial zero")(e.Derivative(ctx, 5, -1, quadl.Options{}))
	refused("trivial zero")(e.Derivative(ctx, 1, 0, quadl.Options{}))
	refused("Options.Mod")(e.Value(ctx, 5, 3, quadl.Options{Mod: big.NewInt(7)}))
	refused("Bernoulli")(e.Value(ctx, 5, 3, quadl.Options{Bernoulli: true}))
	refused("10^6")(e.Value(ctx, 5, 3, quadl.Options{Digits: 2e6}))
	refused("gives exact values")(e.Value(ctx, 5, 3, quadl.Options{Method: "brackets"}))
	refused("cannot reach")(e.Value(ctx, 5, 3, quadl.Options{Method: "euler"}))
	refused("this job")(e.Value(ctx, 1e12+1, 3, quadl.Options{Digits: 1e5}))
	refused("limit")(e.ZetaValue(ctx, quadl.RealCyclotomicField(101), 1-1e9, quadl.Options{}))
}

func TestValuesReportProgressAndStop(t *testing.T) {
	e := quadl.New()
	for name, call := range map[string]func(context.Context, quadl.Options) error{
		"approx": func(ctx context.Context, o quadl.Options) error { _, err := e.Value(ctx, -1e9-7, 2, o); return err },
		"transform": func(ctx context.Context, o quadl.Options) error {
			_, err := e.ZetaValue(ctx, quadl.CyclotomicField(1001), 3, o)
			return err
		},
		"hardy": func(ctx context.Context, o quadl.Options) error {
			_, err := e.Hardy(ctx, big.NewInt(1), big.NewInt(1), big.NewInt(72491), o)
			return err
		},
	} {
		var fractions []float64
		err := call(t.Context(), quadl.Options{Progress: func(f float64) { fractions = append(fractions, f) }})
		if err != nil || len(fractions) < 5 || fractions[len(fractions)-1] != 1 {
			t.Errorf("%s: %v, with the progress %v", name, err, fractions)
		}
		for _, at := range []float64{0, 0.3, 0.6} {
			ctx, cancel := context.WithCancel(t.Context())
			err := call(ctx, quadl.Options{Progress: func(f float64) {
				if f > at {
					cancel()
				}
			}})
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s, cancelled at %v: %v", name, at, err)
			}
			cancel()
		}
	}
}
