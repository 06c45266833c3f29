package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/job"
)

func ExampleEvaluator_Table() {
	table := quadl.Range{From: 1, To: 12, KFrom: 2, KTo: 2}
	for row, err := range quadl.New().Table(context.Background(), table, quadl.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.D, row.Value.RatString())
	}
	// Output:
	// 1 -1/12
	// 5 -2/5
	// 8 -1
	// 12 -2
}

func ExampleEvaluator_WriteTable() {
	table := quadl.Range{From: -24, To: -19, KFrom: 1, KTo: 1}
	err := quadl.New().WriteTable(context.Background(), os.Stdout, table, quadl.Options{}, func(dst []byte, row quadl.Row) []byte {
		return fmt.Appendf(dst, "h(%d) = %d\n", row.D, row.Value.Num())
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// h(-24) = 2
	// h(-23) = 3
	// h(-20) = 2
	// h(-19) = 1
}

func TestTableRowsOutliveABrokenLoop(t *testing.T) {
	e := quadl.New()
	var rows []quadl.Row
	for row, err := range e.Table(t.Context(), quadl.Range{From: 1, To: 1e5, KFrom: 8, KTo: 8}, quadl.Options{Threads: 3}) {
		if err != nil {
			t.Fatal(err)
		}
		if rows = append(rows, row); len(rows) == 20_000 {
			break
		}
	}
	for some := range slices.Chunk(rows, 500) {
		row := some[0]
		if want, err := e.L(t.Context(), row.D, row.K, quadl.Options{}); err != nil || want.Cmp(row.Value) != 0 {
			t.Fatalf("D = %d: got %v, want %v, %v", row.D, row.Value, want, err)
		}
	}
	if len(rows) != 20_000 {
		t.Errorf("%d rows", len(rows))
	}
}

func TestTableYieldsItsError(t *testing.T) {
	var errs []error
	for _, err := range quadl.New().Table(t.Context(), quadl.Range{From: 1, To: 9, KFrom: 2, KTo: 2}, quadl.Options{Field: true}) {
		errs = append(errs, err)
	}
	if len(errs) != 1 || !errors.Is(errs[0], quadl.ErrInput) {
		t.Errorf("got %v", errs)
	}
}

// These took seconds at most, and were refused for their estimates or their weights.
func TestQuickTablesAreNotRefused(t *testing.T) {
	e := quadl.New()
	for _, c := range []struct {
		write   writeTable
		rows    quadl.Range
		opts    quadl.Options
		seconds float64 // more than the estimate may be
	}{
		{e.WriteCohenTable, quadl.Range{From: 1, To: 1000, KFrom: 999998, KTo: 999998}, quadl.Options{Mod: big.NewInt(101)}, 3},
		{e.WriteZetaTable, quadl.Range{From: 5, To: 1000, KFrom: 200000, KTo: 200000}, quadl.Options{Mod: big.NewInt(3)}, 3},
		{e.WriteTable, quadl.Range{From: 1, To: 3000, KFrom: 2, KTo: 2}, quadl.Options{Digits: 1e5}, 1},
		{e.WriteTable, quadl.Range{From: 1, To: 1, KFrom: 2, KTo: 1999998}, quadl.Options{Mod: big.NewInt(3238481), Bernoulli: true}, 30},
	} {
		cost := job.Estimate(t.Context(), func(ctx context.Context) error { return c.write(ctx, io.Discard, c.rows, c.opts, plainRow) })
		if cost.Seconds == 0 || cost.Seconds > c.seconds {
			t.Errorf("%+v is estimated at %v s", c.rows, cost.Seconds)
		}
	}
	bothSigns := quadl.Range{From: -3, To: 1, KFrom: 2, KTo: 1999998}
	if err := e.WriteTable(t.Context(), io.Discard, bothSigns, quadl.Options{Mod: big.NewInt(3238481)}, plainRow); !errors.Is(err, quadl.ErrInput) {
		t.Errorf("two million weights with rows: %v", err)
	}
}
