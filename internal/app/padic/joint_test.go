package padic

import (
	"math/big"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/num/arith"
)

func TestJointSumsGiveTheNodesOfSingleValues(t *testing.T) {
	for d, first := range map[arith.Discriminant]int64{1e9 + 1: 2, -1e9 - 3: 1} {
		var values [2]*big.Int
		for i, method := range []eval.Method{eval.Auto, eval.Brackets} {
			r := newRequest(t.Context())
			r.Method = method
			in := New(d, 3).newInterpolation(r, big.NewInt(first), 16, 16)
			if (in.jointNodes != nil) != (method == eval.Auto) {
				t.Fatalf("D = %d by %v: the joint nodes are %v", d, method, in.jointNodes)
			}
			var err error
			if values[i], err = in.at(r.Job, big.NewInt(1000)); err != nil {
				t.Fatal(err)
			}
		}
		if !equal(values[0], values[1]) {
			t.Errorf("D = %d: got %v, want %v", d, values[0], values[1])
		}
	}
}
