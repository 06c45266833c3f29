package forms

import (
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// Each index is taken alone too, when it has too few terms to be dense.
func TestDenseRowsMatchFactoredOnes(t *testing.T) {
	random, kernels, compared := rand.New(rand.NewPCG(5, 5)), job.Kernels(), 0
	for _, k := range []arith.Weight{1, 2, 3, 8, 21, 130, 131} {
		for i, family := range Families(k) {
			shape, ring := family.Shape(k), residue.NewRing(kernels[i%len(kernels)], residue.Primes(0, residue.Lanes))
			indices := make([]uint64, 200)
			for i := range indices {
				indices[i] = 1 + 2*random.Uint64N(300)
				if shape.N != 16 {
					indices[i] += random.Uint64N(2)
				}
			}
			rows, got, want := NewRows(shape, indices), residue.MakeVecs(len(indices)*shape.Columns), residue.MakeVecs(shape.Columns)
			if !rows.Eval(ring, got) || rows.dense == nil {
				t.Fatalf("%+v is not dense", shape)
			}
			for i, m := range indices[:20] {
				if alone := NewRows(shape, []uint64{m}); alone.dense == nil && alone.Eval(ring, want) {
					compared++
					for c := range want {
						if ring.Get(got[i*shape.Columns+c]) != ring.Get(want[c]) {
							t.Fatalf("%+v differs at m = %d, column %d, on %v", shape, m, c, ring.Kernel())
						}
					}
				}
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d rows were compared", compared)
	}
}
