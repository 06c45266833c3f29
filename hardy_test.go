package quadl_test

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/vectors"
)

// hardyOf reads a polynomial such as 2*x^2-x+3.
func hardyOf(t *testing.T, polynomial string, opts quadl.Options) (quadl.HardyConstant, error) {
	c := map[string]*big.Int{"x^2": new(big.Int), "x": new(big.Int), "": new(big.Int)}
	for _, term := range regexp.MustCompile(`([+-]?)(?:(\d+)\*?(x\^2|x|)|(x\^2|x))`).FindAllStringSubmatch(polynomial, -1) {
		if term[2] == "" {
			term[2] = "1"
		}
		c[term[3]+term[4]].SetString(term[1]+term[2], 10)
	}
	return quadl.New().Hardy(t.Context(), c["x^2"], c["x"], c[""], opts)
}

func TestHardyVectors(t *testing.T) {
	for i, row := range vectors.Rows(t, "hardy.tsv") {
		got, err := hardyOf(t, row[0], quadl.Options{Digits: 25, DoubleCheck: i%5 == 0})
		if err != nil || got.Value.String() != row[1] || (got.Reason != "") != (row[1] == "0") || got.AssumesGRH {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
		got, err = hardyOf(t, row[0], quadl.Options{Digits: 4})
		if want := scanned[float64](t, row[1]); err != nil || math.Abs(got.Value.Float64()-want) > 5e-4 {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
	}
}

func TestHardyAtItsLimits(t *testing.T) {
	const wide = "x^2+x+2457080965043150051"
	for _, c := range []struct {
		polynomial string
		opts       quadl.Options
		want       string // the value, or part of the reason or the error
		grh        bool
	}{
		{"x^2+x+41", quadl.Options{}, "6.63954635494284333064711371530", false},
		{"-x^2-x-41", quadl.Options{Digits: 5, Method: "count"}, "6.6395", false},
		{"x^2+x+132874279528931", quadl.Options{Digits: 5, Method: "classgroup"}, "10.174", true},
		{wide, quadl.Options{Digits: 5}, "10.510", true},
		{wide, quadl.Options{}, "could give 9 digits", false},
		{wide, quadl.Options{Digits: 5, DoubleCheck: true}, "drop Options.DoubleCheck", false},
		{"x^2+x+2", quadl.Options{}, "divisible by 2", false},
		{"4*x^2-9", quadl.Options{}, "reducible", false},
		{"x+1", quadl.Options{}, "degree 2", false},
		{"x^2-1000000000000000003", quadl.Options{}, "limits", false},
		{"x^2-2", quadl.Options{Digits: 3, Method: "count"}, "negative discriminant", false},
		{"x^2+1", quadl.Options{Mod: big.NewInt(5)}, "Options.Mod", false},
	} {
		constant, err := hardyOf(t, c.polynomial, c.opts)
		got := constant.Value.String() + " " + constant.Reason
		if errors.Is(err, quadl.ErrInput) {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) || constant.AssumesGRH != c.grh {
			t.Errorf("%s: got %v, %v, want %q", c.polynomial, constant, err, c.want)
		}
	}
}
