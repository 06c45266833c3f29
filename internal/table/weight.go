package table

import (
	"errors"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
)

// A weight is what the rows of one k share. The routes find L-values; in a table of zeta values each is
// then multiplied by ζ(1−k).
type weight struct {
	k       arith.Weight
	values  value.Request  // for the L-values
	riemann *value.Riemann // nil in a table of L-values
}

func (r *run) weightAt(k arith.Weight) *weight {
	if r.table.Of != Zeta {
		return &weight{k: k, values: r.Request}
	}
	riemann := r.Riemann(k)
	return &weight{k, riemann.ForL, riemann}
}

// vanishes reports whether every row is 0, so that no L-value is needed.
func (w *weight) vanishes() bool { return w.riemann != nil && w.k.Odd() && w.k > 1 }

// singleCost estimates single, without ζ(1−k), which the rows share.
func (w *weight) singleCost(d arith.Discriminant) job.Cost {
	if w.vanishes() {
		return job.Cost{}
	}
	return w.values.FundamentalCost(d, w.k)
}

// single computes a row as a single query would, and delivers it.
func (r *run) single(j job.Job, w *weight, d arith.Discriminant, out *outlet) error {
	result, err := r.singleValue(j, w, d)
	return j.Deliver(func() error { return out.result(pair{d, w.k}, result, err) })
}

func (r *run) singleValue(j job.Job, w *weight, d arith.Discriminant) (*big.Rat, error) {
	request, values := r.Request, w.values
	request.Job, values.Job = j, j
	switch {
	case w.riemann == nil:
		return values.Fundamental(d, w.k)
	case w.vanishes():
		return new(big.Rat), nil
	case route.Exceptional(d, w.k):
		return request.Zeta(int64(d), w.k)
	}
	l, err := values.Fundamental(d, w.k)
	switch {
	case errors.Is(err, fault.ErrInput): // the single query decides, and words the refusal
		return request.Zeta(int64(d), w.k)
	case err != nil:
		return nil, err
	}
	return w.riemann.Times(request.NewFinisher(w.k), l)
}
