package table

import (
	"context"
	"errors"
	"fmt"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

const (
	// A value that takes longer has all threads. Quicker ones wait, to be shared out whole.
	heavySeconds = 0.05
	// They wait until each thread has this much to do, or this many values.
	pendingSeconds = 0.25
	pendingValues  = 2048
)

type pair struct {
	d arith.Discriminant
	k arith.Weight
}

// pending is values that are next in the table, of one weight or many.
type pending struct {
	pairs         []pair
	seconds, cost float64
}

// singly delivers a piece a value at a time, or leaves its end pending.
func (r *run) singly(ctx context.Context, p piece) error {
	if p.seconds == 0 {
		return nil
	}
	unitCost, from := p.roughCost()/float64(p.width()), uint64(0)
	for i := range p.width() {
		d := p.at(i)
		if !d.IsFundamental() || r.keep != nil && !r.keep(d) {
			continue
		}
		heavy := p.each > heavySeconds
		if heavy {
			if err := r.flushPending(ctx); err != nil {
				return err
			}
		}
		q := &r.pending
		q.pairs, q.seconds, q.cost = append(q.pairs, pair{d, p.k}), q.seconds+p.each, q.cost+unitCost*float64(i+1-from)
		from = i + 1
		if heavy || q.seconds > pendingSeconds*float64(r.threads) || len(q.pairs) >= pendingValues*r.threads {
			if err := r.flushPending(ctx); err != nil {
				return err
			}
		}
	}
	r.pending.cost += unitCost * float64(p.width()-from)
	return nil
}

func (r *run) flushPending(ctx context.Context) error {
	q := r.pending
	r.pending = pending{pairs: q.pairs[:0]}
	defer r.meter.count(q.cost)
	if len(q.pairs) == 1 {
		return r.inOrder(ctx, 1, 1, func(ctx context.Context, _ int, out *outlet) error {
			return r.one(ctx, q.pairs[0], r.threads, func(fraction float64) { r.meter.show(q.cost, fraction) }, out)
		}, func(int) {})
	}
	size := max(len(q.pairs)/(16*r.threads), 1)
	tasks := ceilDiv(len(q.pairs), size)
	return r.inOrder(ctx, r.threads, tasks, func(ctx context.Context, i int, out *outlet) error {
		for _, p := range q.pairs[i*size : min((i+1)*size, len(q.pairs))] {
			if err := r.one(ctx, p, max(r.threads/tasks, 1), nil, out); err != nil {
				return err
			}
		}
		return nil
	}, func(i int) { r.meter.show(q.cost, float64(i+1)/float64(tasks)) })
}

// one computes a row as a single query would.
func (r *run) one(ctx context.Context, p pair, threads int, progress func(float64), out *outlet) error {
	request := r.Request
	request.Job = r.WithContext(ctx).WithThreads(threads).WithProgress(progress)
	value, err := request.Fundamental(p.d, p.k)
	switch {
	case errors.Is(err, fault.ErrInput):
		return out.pass(parcel{refused: &refusal{p, err}})
	case err != nil:
		return fmt.Errorf("at D = %d, k = %d: %w", p.d, p.k, err)
	}
	return out.add(Row{p.d, p.k, value})
}

// exceptional reports whether the value is beyond the formulas, or no integer.
func (p pair) exceptional() bool {
	return p.d.Abs() <= max(2*uint64(p.k)+1, 4) && (p.d == 1 || lvalue.Denominator(p.d, p.k).BitLen() > 1)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
