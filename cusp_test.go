package quadl_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/vectors"
)

func TestKnownCuspCoefficients(t *testing.T) {
	e, rows := quadl.New(), vectors.Rows(t, "cusp.tsv")
	for _, row := range rows {
		var k int
		var n int64
		if _, err := fmt.Sscan(row[0]+" "+row[1], &k, &n); err != nil {
			t.Fatal(err)
		}
		if testing.Short() && n > 1e7 {
			continue
		}
		if got, err := e.Cusp(t.Context(), k, n, quadl.Options{DoubleCheck: true}); err != nil || got.String() != row[2] {
			t.Errorf("k = %d, n = %d: got %v, %v; want %s", k, n, got, err, row[2])
		}
	}
	if got, err := e.CuspPolynomial(t.Context(), 15, quadl.Options{}); len(rows) < 200 || err != nil || got.String() != "a^2 - 8640*a - 454569984" {
		t.Errorf("%d rows; the polynomial is %v, %v", len(rows), got, err)
	}
}

func TestKnownCentralValues(t *testing.T) {
	e, rows := quadl.New(), vectors.Rows(t, "central.tsv")
	for _, row := range rows {
		var k, embedding int
		var d int64
		if _, err := fmt.Sscan(strings.Join(row, " "), &k, &d, &embedding); err != nil {
			t.Fatal(err)
		}
		if got, err := e.Central(t.Context(), k, d, embedding, quadl.Options{Digits: 25}); err != nil || got.String() != row[3] {
			t.Errorf("%q: got %v, %v", row, got, err)
		}
	}
	if len(rows) < 25 {
		t.Errorf("only %d rows", len(rows))
	}
}

func cuspRange(k int, from, to int64) quadl.Range {
	return quadl.Range{From: from, To: to, KFrom: k, KTo: k}
}

// The figures are from the definitions, written plainly in PARI/GP.
func TestKnownCuspSummaries(t *testing.T) {
	for _, c := range []struct {
		k, embedding int
		to           int64
		want         string
	}{
		{12, 2, 1e5, "10114 10146 0 0.6484057 0.87929658 0.459095 0.596000"},
		{6, 1, 1e6, "101322 101314 0 0.78661889 1.0740905 0.701877 1.194808"},
		{9, 1, 1e6, "101270 101380 0 0.0038256509 2.9493184e-05 0.492562 0.004068"},
		{6, 1, 1e7, "1012940 1013501 0 0.77257242 1.073673 0.636317 1.030784"},
	} {
		if testing.Short() && c.to > 1e5 {
			continue
		}
		s, err := quadl.New().SummarizeCusp(t.Context(), cuspRange(c.k, 1, c.to), c.embedding, quadl.Options{})
		got := fmt.Sprintf("%d %d %d %.8g %.8g %.6f %.6f", s.Positive, s.Negative, s.Zero, s.MeanAbs, s.MeanSquare, s.Alpha, s.Gamma)
		if err != nil || got != c.want {
			t.Errorf("%+v: got %s, %v", c, got, err)
		}
	}
}

func TestCuspSummaryCountsTheRowsOfATable(t *testing.T) {
	for _, c := range []struct{ k, embedding int }{{6, 1}, {21, 2}, {60, 7}} {
		e, r := quadl.New(), cuspRange(c.k, 500, 3000)
		s, err := e.SummarizeCusp(t.Context(), r, c.embedding, quadl.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var text bytes.Buffer
		err = e.WriteCuspRealTable(t.Context(), &text, r, c.embedding, quadl.Options{}, appendAny[quadl.Decimal])
		counts, squares := make([]int64, len(s.Histogram)), 0.0
		for line := range strings.Lines(text.String()) {
			var n int64
			var value big.Float
			_, _ = fmt.Sscan(line, &n, &value)
			if _, err := e.L(t.Context(), n*int64(1-c.k%2*2), 1+c.k%2, quadl.Options{}); n%2 == 0 || err != nil {
				continue // D is not odd and fundamental
			}
			b, _ := value.Float64()
			b /= math.Pow(float64(n), float64(c.k)/2-0.25)
			squares += b * b / float64(s.Positive+s.Negative)
			for i, bin := range s.Histogram {
				if bin.From < b && b < bin.To {
					counts[i]++
				}
			}
		}
		for i, bin := range s.Histogram {
			if bin.Count != counts[i] || i > 0 && bin.From != s.Histogram[i-1].To {
				t.Fatalf("%+v: the bin %+v should have %d", c, bin, counts[i])
			}
		}
		if err != nil || math.Abs(squares/s.MeanSquare-1) > 1e-10 || len(counts) < 20 || len(counts) > 400 {
			t.Errorf("%+v: %d bins; the mean square is %g, not %g; %v", c, len(counts), s.MeanSquare, squares, err)
		}
		r.Memory = 1e6
		if again, err := e.SummarizeCusp(t.Context(), r, c.embedding, quadl.Options{Threads: 3}); err != nil || !reflect.DeepEqual(s, again) {
			t.Errorf("%+v: the summary depends on memory or threads; %v", c, err)
		}
	}
}

func appendAny[T any](dst []byte, key int64, value T) []byte { return fmt.Appendln(dst, key, value) }

// A cuspKind is a result, as one value and as a table, both in text.
type cuspKind struct {
	value func(ctx context.Context, k int, n int64, o quadl.Options) (any, error)
	table func(ctx context.Context, w io.Writer, r quadl.Range, o quadl.Options) error
}

func cuspKinds(embedding int) map[string]cuspKind {
	type ctx = context.Context
	e := quadl.New()
	return map[string]cuspKind{
		"exact": {
			func(c ctx, k int, n int64, o quadl.Options) (any, error) { return e.Cusp(c, k, n, o) },
			func(c ctx, w io.Writer, r quadl.Range, o quadl.Options) error {
				return e.WriteCuspTable(c, w, r, o, appendAny)
			},
		},
		"basis": {
			func(c ctx, k int, n int64, o quadl.Options) (any, error) { return e.CuspBasis(c, k, n, o) },
			func(c ctx, w io.Writer, r quadl.Range, o quadl.Options) error {
				return e.WriteCuspBasisTable(c, w, r, o, appendAny)
			},
		},
		"real": {
			func(c ctx, k int, n int64, o quadl.Options) (any, error) { return e.CuspReal(c, k, n, embedding, o) },
			func(c ctx, w io.Writer, r quadl.Range, o quadl.Options) error {
				return e.WriteCuspRealTable(c, w, r, embedding, o, appendAny)
			},
		},
		"central": {
			func(c ctx, k int, d int64, o quadl.Options) (any, error) { return e.Central(c, k, d, embedding, o) },
			func(c ctx, w io.Writer, r quadl.Range, o quadl.Options) error {
				return e.WriteCentralTable(c, w, r, embedding, o, appendAny)
			},
		},
	}
}

func TestCuspShardsJoinToTheSingleValues(t *testing.T) {
	for name, kind := range cuspKinds(2) {
		for _, k := range []int{12, 21} {
			r := cuspRange(k, 0, 400)
			if name == "central" {
				r.From = -400
			}
			var got, want bytes.Buffer
			for r.Shards = 3; r.Shard < r.Shards; r.Shard++ {
				if err := kind.table(t.Context(), &got, r, quadl.Options{}); err != nil {
					t.Fatal(err)
				}
			}
			for n := r.From; n <= r.To; n++ {
				value, err := kind.value(t.Context(), k, n, quadl.Options{})
				if err == nil && (n < 0) == (name == "central" && k%2 == 1) {
					fmt.Fprintln(&want, n, value)
				}
			}
			if got.String() != want.String() || want.Len() < 3000 {
				t.Errorf("%s, k = %d: got %.200s; want %.200s", name, k, &got, &want)
			}
		}
	}
}

func TestCuspResidues(t *testing.T) {
	e, modulus := quadl.New(), big.NewInt(1_000_003*11)
	for _, k := range []int{6, 15, 24} {
		exact, _ := e.Cusp(t.Context(), k, 1004, quadl.Options{})
		basis, _ := e.CuspBasis(t.Context(), k, 1004, quadl.Options{})
		residues, err := e.Cusp(t.Context(), k, 1004, quadl.Options{Mod: modulus})
		basisResidues, basisErr := e.CuspBasis(t.Context(), k, 1004, quadl.Options{Mod: modulus})
		if err != nil || basisErr != nil || len(exact) != k/6 {
			t.Fatal(err, basisErr)
		}
		for i, c := range exact {
			want := new(big.Int).ModInverse(c.Denom(), modulus)
			want.Mod(want.Mul(want, c.Num()), modulus)
			if residues[i].RatString() != want.String() || basisResidues[i].Cmp(new(big.Int).Mod(basis[i], modulus)) != 0 {
				t.Errorf("k = %d: got %v and %v", k, residues, basisResidues)
			}
		}
	}
}

func TestCuspRefusals(t *testing.T) {
	type options = quadl.Options
	for _, c := range []struct {
		kinds     string
		k         int
		n         int64
		embedding int
		options
		want string
	}{
		{"exact basis real central", 7, 8, 1, options{}, "no cusp form"},
		{"exact basis real central", 5, 8, 1, options{}, "no cusp form"},
		{"exact basis real central", -6, 8, 1, options{}, "no cusp form"},
		{"exact basis real central", 201, 8, 1, options{}, "k ≤ 200"},
		{"exact basis real", 6, -1, 1, options{}, "negative"},
		{"exact basis real central", 6, 1e18 + 1, 1, options{}, "10^18"},
		{"real central", 12, 5, 3, options{}, "from 1 to 2"},
		{"real central", 6, 5, 0, options{}, "no embedding 0"},
		{"real central", 6, 5, 1, options{Mod: big.NewInt(7)}, "Options.Mod"},
		{"real central", 6, 5, 1, options{Digits: 2e6}, "Options.Digits"},
		{"exact basis", 6, 5, 1, options{Digits: 5}, "Options.Digits"},
		{"exact", 15, 4, 1, options{Mod: big.NewInt(7)}, "integer basis"},
		{"exact basis real central", 6, 5, 1, options{Level: "4"}, "Options.Level"},
		{"exact basis real central", 6, 5, 1, options{Method: "euler"}, "Options.Method"},
		{"exact basis real central", 6, 5, 1, options{Bernoulli: true}, "Bernoulli"},
		{"exact basis real central", 6, 5, 1, options{Field: true}, "Field"},
	} {
		for name := range strings.FieldsSeq(c.kinds) {
			kind := cuspKinds(c.embedding)[name]
			_, valueErr := kind.value(t.Context(), c.k, c.n, c.options)
			for _, err := range []error{valueErr, kind.table(t.Context(), io.Discard, cuspRange(c.k, c.n, c.n), c.options)} {
				if !errors.Is(err, quadl.ErrInput) || !strings.Contains(err.Error(), c.want) {
					t.Errorf("%s, %+v: got %v", name, c, err)
				}
			}
		}
	}
	e := quadl.New()
	_, notFundamental := e.Central(t.Context(), 6, 9, 1, options{})
	_, empty := e.SummarizeCusp(t.Context(), cuspRange(6, 2, 4), 1, options{})
	_, weights := e.SummarizeCusp(t.Context(), quadl.Range{From: 1, To: 9, KFrom: 6, KTo: 8}, 1, options{})
	_, reversed := e.SummarizeCusp(t.Context(), cuspRange(6, 9, 1), 1, options{})
	_, twice := e.CuspPolynomial(t.Context(), 12, options{DoubleCheck: true})
	_, unchecked := e.Cusp(t.Context(), 6, 999_999_999*999_999_999, options{DoubleCheck: true})
	for i, err := range []error{notFundamental, empty, weights, reversed, twice, unchecked} {
		if !errors.Is(err, quadl.ErrInput) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestLongCuspJobsAreEstimatedAndCanBeCancelled(t *testing.T) {
	for name, kind := range cuspKinds(1) {
		value := func(ctx context.Context, o quadl.Options) error {
			_, err := kind.value(ctx, 30, 1e17+1, o)
			return err
		}
		table := func(ctx context.Context, o quadl.Options) error {
			r := cuspRange(12, 1, 1e13)
			r.Memory = 2e7
			return kind.table(ctx, io.Discard, r, o)
		}
		if err := table(t.Context(), quadl.Options{}); !errors.Is(err, quadl.ErrTooLong) || !strings.Contains(err.Error(), "Range.Shards") {
			t.Errorf("%s: got %v", name, err)
		}
		for _, request := range []func(context.Context, quadl.Options) error{value, table} {
			if cost := job.Estimate(t.Context(), func(ctx context.Context) error { return request(ctx, quadl.Options{}) }); cost.Seconds < 2 {
				t.Errorf("%s: the estimate is %+v", name, cost)
			}
			ctx, cancel := context.WithCancel(t.Context())
			if err := request(ctx, quadl.Options{Force: true, Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", name, err)
			}
			cancel()
		}
	}
}

func TestCuspTablesExplainAndReachTheEnd(t *testing.T) {
	var lines []string
	var reached float64
	o := quadl.Options{Explain: func(line string) { lines = append(lines, line) }, Progress: func(f float64) { reached = f }}
	err := cuspKinds(1)["central"].table(t.Context(), io.Discard, cuspRange(8, 1, 20000), o)
	if text := strings.Join(lines, "\n"); err != nil || reached != 1 || !strings.Contains(text, "Hecke relations") || strings.Count(text, "estimate:") != 1 {
		t.Errorf("reached %v, %v, after %q", reached, err, lines)
	}
}
