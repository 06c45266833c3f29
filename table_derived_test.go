package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/num/arith"
)

type writeTable func(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error

func plainRow(dst []byte, row quadl.Row) []byte {
	return fmt.Appendf(dst, "%d %d %v\n", row.D, row.K, row.Value)
}

// compareWithSingles checks a table against a call for each row; single gives nil where there is no row.
// The table is made whole, and then in shards that report the rows left out in their places.
func compareWithSingles(t *testing.T, write writeTable, r quadl.Range, opts quadl.Options, single func(d int64, k int) (*big.Rat, error)) {
	t.Helper()
	var want, wantAll, got strings.Builder
	var causes []error
	for k := r.KFrom; k <= r.KTo; k++ {
		for d := r.From; d <= r.To; d++ {
			if value, err := single(d, k); err != nil {
				causes = append(causes, err)
				fmt.Fprintln(&wantAll, quadl.Row{D: d, K: k}, err)
			} else if value != nil {
				line := plainRow(nil, quadl.Row{D: d, K: k, Value: value})
				want.Write(line)
				wantAll.Write(line)
			}
		}
	}
	err := write(t.Context(), &got, r, opts, plainRow)
	if got.String() != want.String() || (len(causes) > 0) != (err != nil) || err != nil && !errors.Is(err, quadl.ErrInput) {
		t.Errorf("%+v modulo %v: %d bytes and the error %v; want %d bytes, %d refused", r, opts.Mod, got.Len(), err, want.Len(), len(causes))
	}
	if len(causes) > 1 && (!strings.HasPrefix(fmt.Sprint(err), fmt.Sprint(len(causes), " rows")) || !strings.HasSuffix(fmt.Sprint(err), causes[0].Error())) {
		t.Errorf("%+v modulo %v: %v; want %d rows and %v", r, opts.Mod, err, len(causes), causes[0])
	}
	got.Reset()
	opts.LeftOut = func(row quadl.Row, cause error) { fmt.Fprintln(&got, row, cause) }
	for r.Shards = 3; r.Shard < r.Shards; r.Shard++ {
		if err := write(t.Context(), &got, r, opts, plainRow); err != nil {
			t.Errorf("%+v modulo %v: %v", r, opts.Mod, err)
		}
	}
	if got.String() != wantAll.String() {
		t.Errorf("%+v modulo %v: the shards have %d bytes, want %d", r, opts.Mod, got.Len(), wantAll.Len())
	}
}

// ofFundamental is a function of D and k with the rows of a table.
func ofFundamental(f func(context.Context, int64, int, quadl.Options) (*big.Rat, error), opts quadl.Options) func(int64, int) (*big.Rat, error) {
	return func(d int64, k int) (*big.Rat, error) {
		if d := arith.Discriminant(d); !d.IsFundamental() || !d.Fits(arith.Weight(k)) {
			return nil, nil
		}
		return f(context.Background(), d, k, opts)
	}
}

// Modulo a prime power, these tables reach every weight that single values do, and need no Force.
func TestTablesOfResiduesAtLargeWeights(t *testing.T) {
	e := quadl.New()
	for _, c := range []struct{ k, modulus int }{{200000, 3}, {999998, 101}, {1e7, 103}, {102e7, 103}, {18e15, 27}, {1 << 30, 8}, {54, 9}, {20, 150}} {
		opts := quadl.Options{Mod: big.NewInt(int64(c.modulus))}
		fields := quadl.Range{From: -30, To: 60, KFrom: c.k, KTo: c.k + 1}
		compareWithSingles(t, e.WriteTable, fields, opts, ofFundamental(e.L, opts))
		compareWithSingles(t, e.WriteZetaTable, fields, opts, ofFundamental(e.Zeta, opts))
		compareWithSingles(t, e.WriteCohenTable, quadl.Range{To: 50, KFrom: c.k, KTo: c.k + 1}, opts,
			func(n int64, k int) (*big.Rat, error) { return e.Cohen(t.Context(), k, n, opts) })
	}
}

func TestZetaAndCohenTablesAreTheirSingleValues(t *testing.T) {
	e, ctx, random := quadl.New(), t.Context(), rand.New(rand.NewPCG(9, 10))
	for i, modulus := range []*big.Int{nil, nil, big.NewInt(5), big.NewInt(4), big.NewInt(1000003), big.NewInt(77)} {
		opts := quadl.Options{Mod: modulus, Threads: 1 + i%3}
		k := 1 + int(random.Int64N(9))*(i%2)
		from := int64(i%2) * random.Int64N(5000)
		compareWithSingles(t, e.WriteCohenTable, quadl.Range{From: from, To: from + 700, KFrom: k, KTo: k + 1}, opts,
			func(n int64, k int) (*big.Rat, error) { return e.Cohen(ctx, k, n, opts) })
		compareWithSingles(t, e.WriteZetaTable, quadl.Range{From: -100, To: 300, KFrom: k, KTo: k + 3}, opts, ofFundamental(e.Zeta, opts))
	}
	// With so many digits, the rows are written a few at a time.
	compareWithSingles(t, e.WriteCohenTable, quadl.Range{To: 3200, KFrom: 3, KTo: 4, Memory: 1e6}, quadl.Options{Digits: 1e5},
		func(n int64, k int) (*big.Rat, error) { return e.Cohen(ctx, k, n, quadl.Options{}) })
}

func TestZetaAndCohenTablesAreRefusedBeforeTheirFirstRow(t *testing.T) {
	e := quadl.New()
	for _, write := range []writeTable{e.WriteZetaTable, e.WriteCohenTable} {
		for r, want := range map[quadl.Range]error{
			{To: 1e13, KFrom: 2, KTo: 2}: quadl.ErrTooLong, {To: 100, KFrom: 1, KTo: 1e6}: quadl.ErrTooLong,
			{To: 100, KFrom: 2, KTo: 2, Shard: 2, Shards: 2}: quadl.ErrInput, {To: 100}: quadl.ErrInput,
		} {
			err := write(t.Context(), io.Discard, r, quadl.Options{}, func([]byte, quadl.Row) []byte { panic("a row") })
			if !errors.Is(err, want) {
				t.Errorf("%+v: got %v, want %v", r, err, want)
			}
		}
	}
}
