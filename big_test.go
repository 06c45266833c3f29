package quadl_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/vectors"
)

func TestLBig(t *testing.T) {
	e := quadl.New()
	for _, row := range vectors.Rows(t, "classno.tsv") {
		d, _ := new(big.Int).SetString(row[0], 10)
		if h, err := e.LBig(t.Context(), d, 1, quadl.Options{}); err != nil || h.RatString() != row[1] {
			t.Errorf("h(%v) = %v, %v; want %s", d, h, err, row[1])
		}
	}
	const d, ninefold = "-99802255041845235163", "-898220295376607116467"
	for _, c := range []struct {
		d    string
		k    int
		opts quadl.Options
		want string // a value, or a part of a refusal
	}{
		{"5", 2, quadl.Options{}, "-2/5"},
		{d, 1, quadl.Options{Bernoulli: true, Mod: big.NewInt(1000)}, "736"},
		{ninefold, 1, quadl.Options{Field: true}, "767875264"},
		{"-2300000000000000000000", 1, quadl.Options{Field: true}, "3"},
		{"-307444891294245705", 1, quadl.Options{Field: true}, "364101632"},
		{ninefold, 1, quadl.Options{}, "did you mean " + d},
		{d, 3, quadl.Options{}, "only a class number"},
		{d[1:], 1, quadl.Options{}, "only a class number"},
		{"-1000000000000000000000007", 1, quadl.Options{}, "10^24"},
		{d, 1, quadl.Options{DoubleCheck: true}, "GRH"},
		{d, 1, quadl.Options{Method: "count"}, "classgroup serves"},
	} {
		n, _ := new(big.Int).SetString(c.d, 10)
		got, err := e.LBig(t.Context(), n, c.k, c.opts)
		if err == nil && got.RatString() != c.want || err != nil && (!errors.Is(err, quadl.ErrInput) || len(c.want) < 3 || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("D = %s, k = %d: got %v, %v; want %s", c.d, c.k, got, err, c.want)
		}
	}
}

func TestAClassNumberSaysWhenItAssumesTheGRH(t *testing.T) {
	for _, c := range []struct {
		d    int64
		opts quadl.Options
		want string
	}{
		{-999999999983, quadl.Options{}, "status: proved"},
		{-999999999983, quadl.Options{GRH: true}, "this class number assumes"},
		{-999999999983, quadl.Options{GRH: true, DoubleCheck: true}, "status: proved"},
		{-19999999999999, quadl.Options{}, "status: proved"},
		{-99974088430431, quadl.Options{Method: "certified"}, "status: proved"},
		{-99974088430431, quadl.Options{}, "Riemann hypothesis"},
		{-99974088430431, quadl.Options{DoubleCheck: true}, "status: proved"},
	} {
		var lines string
		c.opts.Explain = func(line string) { lines += line + "\n" }
		if _, err := quadl.New().L(t.Context(), c.d, 1, c.opts); err != nil || !strings.Contains(lines, c.want) {
			t.Errorf("D = %d: got %v after\n%s", c.d, err, lines)
		}
	}
}
