package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/vectors"
)

func integer(t *testing.T, text string) int64 {
	t.Helper()
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// derivedValue computes a row of derived.tsv.
func derivedValue(t *testing.T, e *quadl.Evaluator, row []string, mod *big.Int) (*big.Rat, error) {
	a, b, opts := integer(t, row[1]), integer(t, row[2]), quadl.Options{Mod: mod}
	switch row[0] {
	case "cohen":
		return e.Cohen(t.Context(), int(a), b, opts)
	case "zeta":
		return e.Zeta(t.Context(), a, int(b), opts)
	}
	opts.Field, opts.Imprimitive, opts.Bernoulli = row[0] == "field", row[0] != "field", row[0] == "bernoulli"
	return e.L(t.Context(), a, int(b), opts)
}

// The small moduli divide denominators, some of which the elementary factor cancels.
func TestDerivedValuesAndResidues(t *testing.T) {
	e := quadl.New()
	for _, row := range vectors.Rows(t, "derived.tsv") {
		want, _ := new(big.Rat).SetString(row[3])
		if got, err := derivedValue(t, e, row, nil); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%v: got %v, %v", row, got, err)
		}
		for _, m := range []int64{2, 3, 5, 49, 77, 1e9 + 7} {
			mod := big.NewInt(m)
			got, err := derivedValue(t, e, row, mod)
			residue := new(big.Int).ModInverse(want.Denom(), mod)
			if residue == nil {
				if !errors.Is(err, quadl.ErrInput) || !strings.Contains(err.Error(), "denominator") {
					t.Fatalf("%v has no residue modulo %d: got %v, %v", row, m, got, err)
				}
			} else if residue.Mod(residue.Mul(residue, want.Num()), mod); err != nil || got.RatString() != residue.String() {
				t.Fatalf("%v modulo %d: got %v, %v; want %v", row, m, got, err, residue)
			}
		}
	}
}

func TestCharacterValuesAndBernoulliNumbers(t *testing.T) {
	e := quadl.New()
	for i, row := range vectors.Rows(t, "characters.tsv") {
		modulus, index, _ := strings.Cut(row[0], ".")
		q, n, k := uint64(integer(t, modulus)), uint64(integer(t, index)), integer(t, row[1])
		if q > 200 {
			continue // package eval tests those
		}
		opts := quadl.Options{Bernoulli: i%2 == 1}
		got, err := e.Character(t.Context(), q, n, int(k), opts)
		want := strings.FieldsFunc(strings.Join(row[3:], " "), func(r rune) bool { return r == ' ' || r == ',' })
		if err != nil || got.Order != int(integer(t, row[2])) || len(got.Coefficients) != len(want) {
			t.Fatalf("%v: got %v, %v", row, got, err)
		}
		for j, text := range want {
			c, _ := new(big.Rat).SetString(text)
			if opts.Bernoulli && (q > 1 || k > 1) {
				c.Mul(c, big.NewRat(-k, 1))
			}
			if c.Cmp(got.Coefficients[j]) != 0 {
				t.Fatalf("%v with %+v: got %v", row, opts, got)
			}
		}
	}
}

func TestConcurrentCallsOwnTheirResults(t *testing.T) {
	e, values := quadl.New(), vectors.Values(t)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for i := 0; i < len(values); i += 23 {
				got, err := e.L(t.Context(), int64(values[i].D), int(values[i].K), quadl.Options{})
				if err != nil || got.Cmp(values[i].L) != 0 {
					t.Errorf("%v: got %v, %v", values[i], got, err)
					return
				}
				got.SetFrac64(1, 7) // must not reach a cache
				c, err := e.Coefficients(t.Context(), quadl.System{K: 2, N: "4"}, quadl.Options{})
				if err != nil || c[0].Value.RatString() != "-2/5" {
					t.Errorf("c_0: got %v, %v", c, err)
					return
				}
				c[0].Value.SetFrac64(1, 7)
			}
		})
	}
	group.Wait()
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts := quadl.Options{Force: true, Progress: func(float64) { cancel() }}
	if _, err := quadl.New().L(ctx, 1e15+1, 200, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled under way: got %v", err)
	}
	if _, err := quadl.New().L(ctx, 5, 2, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled before: got %v", err)
	}
}

func TestErrorKinds(t *testing.T) {
	e, ctx := quadl.New(), t.Context()
	errorOf := func(_ *big.Rat, err error) error { return err }
	_, badLabel := e.Character(ctx, 6, 2, 2, quadl.Options{})
	_, badWeight := e.Character(ctx, 5, 2, 0, quadl.Options{})
	_, badSystem := e.Coefficients(ctx, quadl.System{K: 3, N: "4"}, quadl.Options{})
	for i, err := range []error{
		badLabel, badWeight, badSystem,
		errorOf(e.L(ctx, 20, 2, quadl.Options{})),
		errorOf(e.L(ctx, math.MinInt64, 3, quadl.Options{})),
		errorOf(e.L(ctx, math.MinInt64, 3, quadl.Options{Field: true})),
		errorOf(e.L(ctx, 1e18-2, 2, quadl.Options{Field: true})),
		errorOf(e.L(ctx, 0, 2, quadl.Options{Imprimitive: true})),
		errorOf(e.L(ctx, 7, 2, quadl.Options{Imprimitive: true})),
		errorOf(e.L(ctx, 5, 2, quadl.Options{Field: true, Imprimitive: true})),
		errorOf(e.L(ctx, 5, 2, quadl.Options{Primitive: true})),
		errorOf(e.L(ctx, 5, 2, quadl.Options{Mod: big.NewInt(1)})),
		errorOf(e.L(ctx, 5, 2, quadl.Options{Method: "guess"})),
		errorOf(e.L(ctx, 5, 2, quadl.Options{Kernel: "gpu"})),
		errorOf(e.Zeta(ctx, -3, -1, quadl.Options{})),
		errorOf(e.Zeta(ctx, 5, 2, quadl.Options{Bernoulli: true})),
		errorOf(e.Cohen(ctx, 2, -1, quadl.Options{})),
		errorOf(e.Cohen(ctx, 0, 2, quadl.Options{})),
		errorOf(e.Cohen(ctx, 1e6, 0, quadl.Options{})),
	} {
		if !errors.Is(err, quadl.ErrInput) {
			t.Errorf("case %d: got %v, want bad input", i, err)
		}
	}
	if _, err := e.L(ctx, 1e15+1, 1e5, quadl.Options{}); !errors.Is(err, quadl.ErrTooLong) {
		t.Errorf("got %v, want a job too long", err)
	}
	if _, err := quadl.Open(filepath.Join(t.TempDir(), "missing.db")); !errors.Is(err, quadl.ErrDatabase) {
		t.Errorf("got %v, want a bad database", err)
	}
}

func TestBernoulliNumbersOfWeightZero(t *testing.T) {
	e, opts := quadl.New(), quadl.Options{Bernoulli: true}
	for label, want := range map[[2]uint64]string{{5, 1}: "[4/5]", {1, 1}: "[1/1]", {12, 1}: "[1/3]", {5, 4}: "[0/1]", {5, 2}: "[0/1 0/1]"} {
		if got, err := e.Character(t.Context(), label[0], label[1], 0, opts); err != nil || fmt.Sprint(got.Coefficients) != want {
			t.Errorf("%v: got %v, %v", label, got, err)
		}
	}
	opts.Imprimitive, opts.Mod = true, big.NewInt(7)
	for d, want := range map[int64]string{1: "1", 5: "0", -4: "0", 36: "5"} {
		if got, err := e.L(t.Context(), d, 0, opts); err != nil || got.RatString() != want {
			t.Errorf("D = %d: got %v, %v", d, got, err)
		}
	}
}

// A request of several stages is estimated once, as a whole, and its progress rises through them.
func TestOneEstimateForAllStages(t *testing.T) {
	e, ctx := quadl.New(), t.Context()
	long := new(big.Int).Exp(big.NewInt(10007), big.NewInt(400), nil)
	for name, call := range map[string]func(quadl.Options) error{
		"zeta":        func(o quadl.Options) error { _, err := e.Zeta(ctx, 1001, 200, o); return err },
		"cohen":       func(o quadl.Options) error { _, err := e.Cohen(ctx, 200, 1001*900, o); return err },
		"imprimitive": func(o quadl.Options) error { o.Imprimitive = true; _, err := e.L(ctx, 1001*900, 200, o); return err },
		"character":   func(o quadl.Options) error { _, err := e.Character(ctx, 390, 7, 100, o); return err },
		"modulus":     func(o quadl.Options) error { o.Mod = long; _, err := e.Character(ctx, 13, 2, 101, o); return err },
		"padic":       func(o quadl.Options) error { _, err := e.Padic(ctx, 1e6+1, 5, 0, new(big.Rat), 6, o); return err },
		"lambda":      func(o quadl.Options) error { _, err := e.Lambda(ctx, -164, 3, 1, o); return err },
	} {
		estimates, done := 0, 0.0
		err := call(quadl.Options{
			DoubleCheck: true,
			Explain:     func(line string) { estimates += strings.Count(line, " in all") },
			Progress: func(fraction float64) {
				if fraction < done {
					t.Errorf("%s: the progress falls from %v to %v", name, done, fraction)
				}
				done = fraction
			},
		})
		if err != nil || estimates != 1 || done < 0.9 {
			t.Errorf("%s: %d estimates, progress to %v, %v", name, estimates, done, err)
		}
	}
}

func TestALongModulusIsEstimated(t *testing.T) {
	opts := quadl.Options{Mod: new(big.Int).Lsh(big.NewInt(1), 1<<25)}
	_, err := quadl.New().Character(t.Context(), 999983, 5, 1, opts) // half a million residues of 4 MB
	if !errors.Is(err, quadl.ErrTooLong) && !errors.Is(err, quadl.ErrInput) {
		t.Errorf("got %v, want a refusal", err)
	}
}
