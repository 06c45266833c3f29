package forms

import (
	"context"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// Rows is the bracket sums at many small indices, factored once for use in many rings. They are the
// rows of a family's linear system.
type Rows struct {
	shape   Shape
	dense   *denseRows // nil if there are fewer terms than values of n
	program program    // the factored terms, if dense is nil
	count   int
}

// NewRows prepares a row for each of one or more indices.
func NewRows(shape Shape, indices []uint64) *Rows {
	terms := 0
	for _, m := range indices {
		terms += shape.Terms(m)
	}
	r, j := &Rows{shape: shape, count: len(indices)}, job.New(context.Background()).WithThreads(1)
	if greatestN := slices.Max(indices) / shape.N; greatestN <= uint64(terms) {
		r.dense = newDenseRows(shape, indices, greatestN)
		return r
	}
	r.program.reset(shape.Function, false, freshLayout(shape.Brackets(), terms, false))
	for row, m := range indices {
		seq := shape.sequence(m)
		// Nothing here fails or is cancelled.
		_ = seq.Factor(j, func(_ int, block *sieve.Block) error {
			r.program.add(row, seq, block)
			return nil
		})
	}
	return r
}

// Eval sets dst[i·Columns + c] to column c at the i-th index. It is safe for concurrent use, and
// can fail only if a modulus has a factor below 2k.
func (r *Rows) Eval(ring *residue.Ring, dst []residue.Vec) (ok bool) {
	b, ok := NewBrackets(ring, r.shape)
	if !ok {
		return false
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	if r.dense != nil {
		r.dense.eval(b, w, dst)
		return true
	}
	clear(dst[:r.count*b.width()])
	b.run(context.Background(), w, &r.program, nil, dst)
	for i := range r.count {
		row := dst[i*b.width():][:b.width()]
		ring.Mul(row, row, b.scale)
	}
	return true
}
