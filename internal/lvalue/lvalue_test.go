package lvalue_test

import (
	"math/big"
	"testing"

	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/vectors"
)

func TestDenominatorAndSizeBoundHoldForKnownValues(t *testing.T) {
	for _, v := range vectors.Values(t) {
		if v.L.Sign() == 0 {
			continue
		}
		size := new(big.Float).SetRat(v.L).MantExp(nil)
		if !new(big.Rat).Mul(v.L, new(big.Rat).SetInt(lvalue.Denominator(v.D, v.K))).IsInt() || float64(size-1) > lvalue.Log2Bound(v.D, v.K) {
			t.Errorf("D = %d, k = %d", v.D, v.K)
		}
	}
}
