package sturm

import (
	"math"
	"runtime"
	"testing"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
)

func byteLength(c *forms.Coefficients) int {
	length := (c.Denominator.BitLen() + 7) / 8
	for _, numerator := range c.Numerators {
		length += (numerator.BitLen() + 7) / 8
	}
	return length
}

func TestEstimatedSizes(t *testing.T) {
	weights := []arith.Weight{83, 131, 132, 260}
	if testing.Short() {
		weights = nil
	}
	for k := arith.Weight(20); k <= 50; k++ {
		weights = append(weights, k)
	}
	for _, p := range problemsAt(weights...) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got, cost := byteLength(solve(t, p, 1)), Estimate(p.k, p.family)
		runtime.ReadMemStats(&after)
		if math.Abs(float64(cost.Bytes)/float64(got)-1) > 0.15 {
			t.Errorf("%v: estimated %d bytes, got %d", p, cost.Bytes, got)
		}
		if allocated := int64(after.TotalAlloc - before.TotalAlloc); !testing.Short() && allocated > cost.Memory {
			t.Errorf("%v: estimated %d bytes of memory, allocated %d", p, cost.Memory, allocated)
		}
	}
}

func TestModelMatchesTheRows(t *testing.T) {
	for _, p := range problemsAt(400, 401, 999, 1000) {
		m, rows := p.model(), p.firstRows()
		last := float64(p.family.Index(rows[len(rows)-1]))
		x, y := linalg.Rings(job.IFMA, p.unknowns(), entryBits(p.family.Shape(p.k), last))
		matrices := int64((x + y + 1) * len(rows) * p.unknowns() * 64)
		if math.Abs(m.rows/float64(len(rows))-1) > 0.05 || math.Abs(m.lastIndex/last-1) > 0.1 || Estimate(p.k, p.family).Memory < matrices {
			t.Errorf("%v: modelled %.0f rows to %.0f, got %d to %.0f in %d bytes", p, m.rows, m.lastIndex, len(rows), last, matrices)
		}
	}
}

func TestEveryEstimateIsUsable(t *testing.T) {
	for k := arith.Weight(1); k <= forms.MaxSolvedWeight; k++ {
		for _, p := range problemsAt(k) {
			cost := Estimate(k, p.family)
			least := min(cost.Seconds, CheckSeconds(k, p.family), SolveModCost(k, p.family).Seconds, float64(cost.Bytes))
			if !(least > 0) || cost.Memory > 12e9 {
				t.Fatalf("%v: %+v, least figure %v", p, cost, least)
			}
		}
	}
}
