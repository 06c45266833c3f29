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

// compareWithSingles checks a table against a call for each row; single gives nil where there is no row.
func compareWithSingles(t *testing.T, write writeTable, r quadl.Range, opts quadl.Options, single func(d int64, k int) (*big.Rat, error)) {
	t.Helper()
	appendRow := func(dst []byte, row quadl.Row) []byte { return fmt.Appendf(dst, "%d %d %v\n", row.D, row.K, row.Value) }
	var want []byte
	refused := false
	for k := r.KFrom; k <= r.KTo; k++ {
		for d := r.From; d <= r.To; d++ {
			if value, err := single(d, k); err != nil {
				refused = true
			} else if value != nil {
				want = appendRow(want, quadl.Row{D: d, K: k, Value: value})
			}
		}
	}
	var got strings.Builder
	err := write(t.Context(), &got, r, opts, appendRow)
	if got.String() != string(want) || refused != (err != nil) || err != nil && !errors.Is(err, quadl.ErrInput) {
		t.Errorf("%+v modulo %v: %d bytes and the error %v; want %d bytes, refused: %v", r, opts.Mod, got.Len(), err, len(want), refused)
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
		compareWithSingles(t, e.WriteZetaTable, quadl.Range{From: -100, To: 300, KFrom: k, KTo: k + 3}, opts,
			func(d int64, k int) (*big.Rat, error) {
				if d := arith.Discriminant(d); !d.IsFundamental() || !d.Fits(arith.Weight(k)) {
					return nil, nil
				}
				return e.Zeta(ctx, d, k, opts)
			})
	}
	// So little memory and so many digits make several blocks, written a few rows at a time.
	compareWithSingles(t, e.WriteCohenTable, quadl.Range{To: 3200, KFrom: 3, KTo: 4, Memory: 1e6}, quadl.Options{Digits: 1e5},
		func(n int64, k int) (*big.Rat, error) { return e.Cohen(ctx, k, n, quadl.Options{}) })
}

func TestZetaAndCohenTablesAreRefusedBeforeTheirFirstRow(t *testing.T) {
	e := quadl.New()
	for _, write := range []writeTable{e.WriteZetaTable, e.WriteCohenTable} {
		for r, want := range map[quadl.Range]error{
			{To: 1e13, KFrom: 2, KTo: 2}: quadl.ErrTooLong, {To: 100, KFrom: 1, KTo: 1e6}: quadl.ErrTooLong,
			{To: 100, KFrom: 2, KTo: 2, Shards: 2}: quadl.ErrInput, {To: 100}: quadl.ErrInput,
		} {
			err := write(t.Context(), io.Discard, r, quadl.Options{}, func([]byte, quadl.Row) []byte { panic("a row") })
			if !errors.Is(err, want) {
				t.Errorf("%+v: got %v, want %v", r, err, want)
			}
		}
	}
}
