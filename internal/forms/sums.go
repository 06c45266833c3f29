package forms

import (
	"context"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

var programs = sync.Pool{New: func() any { return new(program) }}

// Sums returns the row of bracket sums at index m in each of the rings, which share one shape.
func Sums(j job.Job, rings []*Brackets, m uint64) ([][]residue.Vec, error) {
	ctx, threads := j.Context, j.Threads
	shape := rings[0].shape
	seq := sieve.Inside(m, shape.N)
	rows, locks := make([][]residue.Vec, len(rings)), make([]sync.Mutex, len(rings))
	store := residue.MakeVecs((len(rings) + threads) * shape.Columns)
	for i := range rows {
		rows[i] = store[(threads+i)*shape.Columns:][:shape.Columns]
	}
	run := func(worker int, p *program, i int) {
		part := store[worker*shape.Columns:][:shape.Columns]
		clear(part)
		rings[i].run(ctx, p, part)
		locks[i].Lock()
		rings[i].ring.Add(rows[i], rows[i], part)
		locks[i].Unlock()
		j.Advance(1 / float64(seq.Blocks()*len(rings)))
	}

	// With too few blocks to keep the workers evenly busy, they share each block's rings.
	var kept []*program
	if threads > 1 && len(rings) > 1 && seq.Blocks() < 8*threads {
		kept = make([]*program, seq.Blocks())
	}
	err := seq.Each(ctx, threads, func(worker int, block *sieve.Block) error {
		p := programs.Get().(*program)
		p.reset(shape, len(block.Values))
		p.add(0, seq, block)
		p.table.finish()
		if kept != nil {
			kept[block.First/sieve.BlockLen] = p
			return nil
		}
		defer programs.Put(p)
		for i := 0; i < len(rings) && ctx.Err() == nil; i++ {
			run(worker, p, i)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	err = job.For(ctx, threads, len(kept)*len(rings), func(worker, task int) error {
		run(worker, kept[task/len(rings)], task%len(rings))
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for _, p := range kept {
		programs.Put(p)
	}
	for i, b := range rings {
		b.ring.Mul(rows[i], rows[i], b.scale)
	}
	return rows, nil
}

// Rows is the bracket sums at many small indices, factored once for use in many rings.
type Rows struct {
	program program
	count   int
}

// NewRows factors the terms of a row for each index.
func NewRows(shape Shape, indices []uint64) *Rows {
	terms := 0
	for _, m := range indices {
		terms += sieve.Inside(m, shape.N).Len
	}
	r := &Rows{count: len(indices)}
	r.program.reset(shape, terms)
	for row, m := range indices {
		seq := sieve.Inside(m, shape.N)
		// Nothing here fails or is cancelled.
		_ = seq.Each(context.Background(), 1, func(_ int, block *sieve.Block) error {
			r.program.add(row, seq, block)
			return nil
		})
	}
	r.program.table.finish()
	return r
}

// Eval sets dst[i·Columns + c] to column c at the i-th index. It is safe for concurrent use, and
// can fail only if a modulus has a factor below 2k.
func (r *Rows) Eval(ring *residue.Ring, dst []residue.Vec) (ok bool) {
	shape := r.program.shape
	brackets, ok := NewBrackets(ring, shape)
	if !ok {
		return false
	}
	clear(dst[:r.count*shape.Columns])
	brackets.run(context.Background(), &r.program, dst)
	for i := range r.count {
		row := dst[i*shape.Columns:][:shape.Columns]
		ring.Mul(row, row, brackets.scale)
	}
	return true
}
