package ball

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLogSumIsATightUpperBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100000 {
		a := 200*rng.Float64() - 100
		b := a + 90*(rng.Float64()-0.5)*rng.Float64()
		if excess := logSum(a, b) - math.Log2(math.Exp2(a)+math.Exp2(b)); excess < 0 || excess > 4e-4 {
			t.Fatalf("logSum(%v, %v) is off by %v", a, b, excess)
		}
	}
	inf := math.Inf(1)
	if logSum(-inf, -inf) != -inf || logSum(inf, inf) != inf || logSum(0, inf) != inf || !math.IsNaN(logSum(0, math.NaN())) {
		t.Error("an infinite or unknown radius must stay so")
	}
}
