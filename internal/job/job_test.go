package job

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
)

func TestPartsAddUpAndNeverFall(t *testing.T) {
	var seen []float64
	j := New(t.Context()).WithProgress(func(fraction float64) { seen = append(seen, fraction) })
	first, second := j.Part(0.5), j.Part(0.5)
	second.Reach(0.5)
	first.Part(0.5).Advance(0.5)
	second.Reach(0.25)
	second.Reach(math.NaN())
	first.Quiet().Reach(1)
	first.Reach(7)
	j.Reach(1)
	second.Reach(1)
	if want := []float64{0.25, 0.375, 0.75, 1}; !slices.Equal(seen, want) {
		t.Errorf("got %v, want %v", seen, want)
	}
}

func TestAdmit(t *testing.T) {
	var lines []string
	j := New(t.Context()).WithThreads(1).WithExplain(func(line string) { lines = append(lines, line) })
	if err := j.Admit(Cost{Seconds: 7200}); !errors.Is(err, fault.ErrTooLong) || !strings.Contains(err.Error(), "2.0 hours") {
		t.Errorf("two hours: %v", err)
	}
	j.Force = true
	if err := j.Admit(Cost{Bytes: 1e15}); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "PB of memory") {
		t.Errorf("a petabyte: %v", err)
	}
	if err := cmp.Or(j.Admit(Cost{Seconds: 7200}), j.Admit(Cost{Seconds: 1})); err != nil || len(lines) != 3 {
		t.Errorf("a forced job and its stage: %v, after %q", err, lines)
	}
	if !Better(Cost{Seconds: 9}, Cost{Seconds: 1, Bytes: 1e15}) || Better(Cost{Seconds: 9}, Cost{Seconds: 1}) {
		t.Error("a plan that fits comes first, and then the faster one")
	}
}

func TestBetterPutsMemoryBeforeTime(t *testing.T) {
	var costs []Cost
	for _, bytes := range []float64{1, 2 * uncheckedBytes, 1e15} {
		costs = append(costs, Cost{1, bytes}, Cost{9, bytes})
	}
	for _, a := range costs {
		for _, b := range costs {
			want := a.Seconds < b.Seconds
			if a.Fits() != b.Fits() {
				want = a.Fits()
			}
			if Better(a, b) != want {
				t.Errorf("%v against %v: want %v", a, b, want)
			}
		}
	}
}
