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
	_, err = Options{Method: Closed}.request(t.Context(), New(nil)).Character(chi, 3)
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "serves") {
		t.Fatal(err)
	}
}

func TestWhereHeckeServesACharacter(t *testing.T) {
	for _, c := range []struct {
		q, n          uint64
		k             arith.Weight
		options       Options
		first, second Method
	}{
		{5000000000005, 3000000000002, 3, Options{DoubleCheck: true}, Hecke, Approx}, // 5.2 times χ_D, D = 10^12 + 1
		{7000000000007, 5000000000004, 2, Options{DoubleCheck: true, Method: Approx}, Approx, Hecke},
		{5000000000005, 3000000000002, 101, Options{DoubleCheck: true}, Approx, Hecke},
		{5, 2, 3, Options{DoubleCheck: true, Method: Hecke}, Hecke, Bernoulli},
	} {
		chi, err := dirichlet.Conrey(c.q, c.n)
		must(t, err)
		first, second, err := c.options.request(t.Context(), New(nil)).characterPlanner(chi, c.k).choose()
		must(t, err)
		if first.name != c.first || second.name != c.second {
			t.Errorf("%s at k = %d: %s, checked by %s", chi.Label(), c.k, first.name, second.name)
		}
	}
}

func TestHeckeRefusesOnlyWhenAskedFor(t *testing.T) {
	chi, err := dirichlet.Conrey(100003, 2)
	must(t, err)
	_, err = Options{Method: Hecke}.request(t.Context(), New(nil)).Character(chi, 3)
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "conductor at most") {
		t.Errorf("asked for: %v", err)
	}
	_, err = Options{}.request(t.Context(), New(nil)).Character(chi, 999_999)
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "lower k or the order") {
		t.Errorf("not asked for: %v", err)
	}
}
