package cusp

import (
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

func TestThePolynomialIsThatOfTheEigenform(t *testing.T) {
	for _, k := range []arith.Weight{6, 12, 15, 19, 30, 47, 62} {
		s, j := ownSpace(t, k)
		f, err := s.form(j)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := s.polynomial(j, s.two.matrix); err != nil || !equalRows(got, f.polynomial) {
			t.Errorf("k = %d: got %v, %v; want %v", k, got, err, f.polynomial)
		}
	}
	s, j := ownSpace(t, 12)
	_, err := s.polynomial(j, []row{integers(1, 2), integers(2, 1)})
	fails(t, err, fault.ErrInput, "reducible")
}
