package sturm

import (
	"errors"
	"math/big"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func TestSolvingAgainCatchesAWrongCoefficient(t *testing.T) {
	j := job.New(t.Context())
	for _, k := range []arith.Weight{1, 2, 3, 24, 25} {
		for _, family := range forms.Families(k) {
			c, err := Solve(j, k, family)
			if err == nil {
				err = SolveAgain(j, c)
			}
			if err != nil {
				t.Fatalf("k = %d, %v: %v", k, family, err)
			}
			last := c.Numerators[len(c.Numerators)-1]
			last.Add(last, big.NewInt(1))
			if err := SolveAgain(j, c); !errors.Is(err, fault.ErrCheck) {
				t.Errorf("k = %d, %v: a wrong coefficient gave %v", k, family, err)
			}
		}
	}
}
