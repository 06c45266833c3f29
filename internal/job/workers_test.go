package job

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEachTaskRunsOnce(t *testing.T) {
	runs, busy := make([]int, 1000), make([]int, 3)
	err := For(t.Context(), len(busy), len(runs), func(worker, i int) error {
		runs[i]++
		busy[worker]++
		return nil
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 || busy[0]+busy[1]+busy[2] != len(runs) {
		t.Fatal(err, runs)
	}
}

func TestAnErrorOrCancellationStopsTheRest(t *testing.T) {
	failure := errors.New("failure")
	err := For(t.Context(), 2, 1<<30, func(_, i int) error {
		if i == 5 {
			return failure
		}
		return nil
	})
	ctx, cancel := context.WithCancel(t.Context())
	cancelled := For(ctx, 2, 1<<30, func(int, int) error { cancel(); return nil })
	if !errors.Is(err, failure) || !errors.Is(cancelled, context.Canceled) {
		t.Fatal(err, cancelled)
	}
}
