package eval

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/vectors"
)

func TestKnownCharacterValuesWithADoubleCheck(t *testing.T) {
	e := New(nil)
	for i, row := range vectors.Rows(t, "characters.tsv") {
		var q, n uint64
		var k arith.Weight
		_, err := fmt.Sscanf(row[0]+" "+row[1], "%d.%d %d", &q, &n, &k)
		must(t, err)
		chi, err := dirichlet.Conrey(q, n)
		must(t, err)
		value, err := Options{DoubleCheck: i%5 == 0}.request(t.Context(), e).Character(chi, k)
		must(t, err)
		var got []string
		for _, c := range value.Coefficients() {
			got = append(got, c.RatString())
		}
		if fmt.Sprint(value.Order()) != row[2] || strings.Join(got, ",") != row[3] {
			t.Errorf("%s at k = %d: got order %d and %v", row[0], k, value.Order(), got)
		}
	}
}

func TestQuadraticMethodsRefuseOtherCharacters(t *testing.T) {
	chi, err := dirichlet.Conrey(5, 2)
	must(t, err)
	_, err = Options{Method: Hecke}.request(t.Context(), New(nil)).Character(chi, 3)
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "serves") {
		t.Fatal(err)
	}
}
