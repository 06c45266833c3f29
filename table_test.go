package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"testing"

	"github.com/quadl/quadl"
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
