package table

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// piece runs a plan, and turns its values into rows.
func (r *run) piece(w *weight, plan route.Plan) error {
	j := r.Part(r.share(w.k, plan.Span))
	values, err := plan.Run(j.Part(1-plan.RowShare), &r.arena)
	if err != nil {
		return err
	}
	primes := arith.AppendPrimes(nil, 3, arith.Isqrt(plan.High)+1)
	tasks := int(route.CeilDiv(plan.Width(), plan.Grain))
	return r.inOrder(j.Part(plan.RowShare), tasks, delivering(func(j job.Job, i int, out *outlet) error {
		part := plan.After(uint64(i) * plan.Grain).Head(plan.Grain)
		read, err := values(j, part)
		if err != nil {
			return err
		}
		finisher, value := r.NewFinisher(part.K), out.value.SetInt64(0).Num()
		for _, d := range out.sieve.Fundamentals(part, primes) {
			switch {
			case !r.keeps(d):
			case route.Exceptional(d, part.K):
				err = r.single(j.Quiet(), w, d, out)
			default:
				err = read(d, value)
				if err == nil && w.riemann != nil {
					zeta, cause := w.riemann.Times(finisher, &out.value)
					err = out.result(pair{d, part.K}, zeta, cause)
				} else if err == nil {
					finisher.Apply(value)
					err = out.add(Row{D: d, K: part.K, Value: &out.value})
				}
			}
			if err != nil {
				return err
			}
		}
		return nil
	}))
}

// byColumns runs a stage that finds all the values of each D together, and then lists them by k.
func (r *run) byColumns(s stage) error {
	r.Explain("k from %d to %d: %s", s.first.k, s.last.k, s.columns.Details)
	var ds []arith.Discriminant
	for d := r.table.From; d <= r.table.To; d++ {
		if d.IsFundamental() && r.keeps(d) {
			ds = append(ds, d)
		}
	}
	j, output := r.Part(s.cost()/r.total), r.outputCost(s.part).Seconds
	rowShare := output / (output + s.columns.Seconds)
	columns, err := s.columns.Run(j.Part(1-rowShare), ds)
	if err != nil {
		return err
	}
	size := min(int(taskSeconds*float64(s.weights())/max(output, taskSeconds))+1, s.weights())
	return r.inOrder(j.Part(rowShare), route.CeilDiv(s.weights(), size), delivering(func(j job.Job, task int, out *outlet) error {
		first := s.first.k + arith.Weight(task*size)
		for k := first; k <= min(first+arith.Weight(size)-1, s.last.k); k++ {
			span, w := s.span(k), r.weightAt(k)
			for i, d := range ds {
				if d.Fits(k) && span.Low <= d.Abs() && d.Abs() <= span.High {
					if err := r.finish(j, w, pair{d, k}, columns[i](k, &out.value), out); err != nil {
						return err
					}
				}
			}
		}
		return nil
	}))
}

// finish delivers a row from L, or from its residue. If that is nil, the row is computed singly.
func (r *run) finish(j job.Job, w *weight, p pair, l *big.Rat, out *outlet) error {
	if l == nil {
		return r.single(j.Quiet(), w, p.d, out)
	}
	finisher := r.NewFinisher(p.k)
	if w.riemann != nil {
		zeta, err := w.riemann.Times(finisher, l)
		return out.result(p, zeta, err)
	}
	if l.IsInt() {
		finisher.Apply(l.Num())
		return out.add(Row{D: p.d, K: p.k, Value: l})
	}
	value, err := finisher.Rational(l)
	return out.result(p, value, err)
}

// result delivers a row, or notes that the request cannot give it, or fails.
func (o *outlet) result(p pair, value *big.Rat, err error) error {
	switch {
	case errors.Is(err, fault.ErrInput):
		return o.pass(parcel{refused: &refusal{p, err}})
	case err != nil:
		return fmt.Errorf("at D = %d, k = %d: %w", p.d, p.k, err)
	}
	return o.add(Row{D: p.d, K: p.k, Value: value})
}
