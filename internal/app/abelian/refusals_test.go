package abelian

import (
	"errors"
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
