package catalog

import (
	"testing"

	"github.com/quadl/quadl"
)

func TestOneTaskOfALongListCarriesTheNote(t *testing.T) {
	for _, c := range []struct {
		k, rows, notes int
		grh            bool
	}{{1, 100_000, 1, false}, {1, 2000, 0, false}, {1, 100_000, 0, true}, {3, 100_000, 0, false}} {
		call := Call{Ctx: t.Context(), Evaluator: quadl.New()}
		call.GRH, call.Threads = c.grh, 1
		task := Task{Answer: func(row Call) error {
			_, err := row.Evaluator.L(row.Ctx, -9999999999995, c.k, row.Options)
			return err
		}}
		notes := 0
		for task := range call.advised(func(yield func(Task) bool) {
			for i := 0; i < c.rows && yield(task); i++ {
			}
		}) {
			notes += min(len(task.note), 1)
		}
		if notes != c.notes {
			t.Errorf("%+v: %d notes", c, notes)
		}
	}
}
