package abelian

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

func newRequest(t *testing.T) value.Request {
	return value.Request{Request: eval.New(nil).Request(job.New(t.Context()))}
}

func TestAPositiveValueIsRefusedForTheTrueReason(t *testing.T) {
	for _, c := range []struct {
		d    arith.Discriminant
		k    arith.Weight
		want string
	}{{5, 1, "class number formula"}, {1, 1, "pole"}, {1, 3, "r·π^k·√|D|"}, {-4, 2, "r·π^k·√|D|"}} {
		if _, err := PositiveL(newRequest(t), c.d, nil, c.k); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("D = %d, k = %d: got %v", c.d, c.k, err)
		}
	}
	field, _ := Cyclotomic(5, false)
	if _, err := PositiveZeta(newRequest(t), field, 2); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "regulator") {
		t.Errorf("Q(ζ_5): got %v", err)
	}
}

func TestAFalseProductGivesNoClassNumber(t *testing.T) {
	r := newRequest(t)
	field, _ := Cyclotomic(23, false)
	orbits, _ := field.orbits(r.Job, true)
	product, err := admittedProduct(r, orbits, 1)
	if err != nil {
		t.Fatal(err)
	}
	if h, err := relativeClassNumber(23, 11, product); err != nil || h.Int64() != 3 {
		t.Fatalf("got %v, %v; want 3", h, err)
	}
	for _, factor := range []*big.Rat{big.NewRat(-1, 1), big.NewRat(1, 2), big.NewRat(1, 23), new(big.Rat)} {
		if h, err := relativeClassNumber(23, 11, new(big.Rat).Mul(product, factor)); h != nil || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("with a false factor %v: got %v, %v", factor, h, err)
		}
	}
}
