package dirichlet

import (
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

func TestOrbitLettersInvertsOrbit(t *testing.T) {
	for _, q := range []uint64{1, 2, 3, 4, 8, 13, 16, 35, 63, 91, 120, 273, 1001} {
		found := uint64(0)
		for rank := uint64(0); found < arith.Totient(q); rank++ {
			indices, err := Orbit(t.Context(), q, formatLetters(rank))
			if err != nil {
				t.Fatal(err)
			}
			for _, n := range indices {
				if letters, err := OrbitLetters(t.Context(), q, n); letters != formatLetters(rank) || err != nil {
					t.Errorf("%d.%d is in the orbit %s, but got %s, %v", q, n, formatLetters(rank), letters, err)
				}
			}
			found += uint64(len(indices))
		}
	}
}
