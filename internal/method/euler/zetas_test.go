package euler

import (
	"math/big"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/job"
)

func TestKeptZetasAreTheFreshOnes(t *testing.T) {
	j := job.New(t.Context())
	for _, count := range []int{5, 40, 7, 40, 41, 1} {
		got, err := OddZetas(j, count)
		want, _ := Values(j, 1, evenWeights(count))
		if err != nil || len(got) != count || !slices.EqualFunc(got, want, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
			t.Errorf("%d values: got %v, %v", count, got, err)
		}
	}
}
