package sturm

import (
	"context"
	"sync"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// blockTerms bounds the terms (s, j) of a block of rows: some 20 ms of work, after which a
// cancellation is noticed.
const blockTerms = 1 << 21

// A table is the bracket sums of a list of discriminants, sieved once for use in many rings.
type table struct {
	columns int
	blocks  []block
}

// A block is the rows from ≤ i < to of a table.
type block struct {
	from, to int
	rows     *forms.Rows
}

func newTable(shape forms.Shape, ds []arith.Discriminant, index func(arith.Discriminant) uint64) *table {
	t := &table{columns: shape.Columns}
	indices := make([]uint64, len(ds))
	from, terms := 0, 0
	for i, d := range ds {
		indices[i] = index(d)
		if terms += int(arith.Isqrt(indices[i])) * shape.Brackets(); terms >= blockTerms || i == len(ds)-1 {
			t.blocks = append(t.blocks, block{from, i + 1, forms.NewRows(shape, indices[from:i+1])})
			from, terms = i+1, 0
		}
	}
	return t
}

func (p problem) table(ds []arith.Discriminant) *table {
	return newTable(p.family.Shape(p.k), ds, p.family.Index)
}

// eval writes all rows modulo the ring, one after another.
func (t *table) eval(ctx context.Context, ring *residue.Ring, dst []residue.Vec) error {
	for _, b := range t.blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !b.rows.Eval(ring, dst[b.from*t.columns:b.to*t.columns]) {
			return ErrUnlucky
		}
	}
	return nil
}

var blockBuffers sync.Pool // of *[]residue.Vec

// visit lends each row, modulo the ring, to use, which is called concurrently for different rows.
func (t *table) visit(ctx context.Context, ring *residue.Ring, threads int, use func(i int, row []residue.Vec)) error {
	return job.For(ctx, threads, len(t.blocks), func(_, index int) error {
		b := t.blocks[index]
		buffer, _ := blockBuffers.Get().(*[]residue.Vec)
		if size := (b.to - b.from) * t.columns; buffer == nil || len(*buffer) < size {
			buffer = new(residue.MakeVecs(size))
		}
		defer blockBuffers.Put(buffer)
		if !b.rows.Eval(ring, *buffer) {
			return ErrUnlucky
		}
		for i := range b.to - b.from {
			use(b.from+i, (*buffer)[i*t.columns:(i+1)*t.columns])
		}
		return nil
	})
}
