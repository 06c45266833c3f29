package sturm

import (
	"sync"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// blockTerms bounds the terms (s, j) of a block of rows: about 0.1 s of work, after which a
// cancellation is noticed. Long blocks let forms.Rows share more among their rows.
const blockTerms = 1 << 24

// A matrix is a row of bracket sums for each of a list of discriminants. Its terms are listed
// once, and it is then evaluated in many rings.
type matrix struct {
	columns int
	blocks  []block
}

// A block is the rows from ≤ i < to of a matrix.
type block struct {
	from, to int
	rows     *forms.Rows
}

func newMatrix(shape forms.Shape, ds []arith.Discriminant, index func(arith.Discriminant) uint64) *matrix {
	m := &matrix{columns: shape.Columns}
	indices := make([]uint64, len(ds))
	from, terms := 0, 0
	for i, d := range ds {
		indices[i] = index(d)
		terms += shape.Terms(indices[i]) * shape.Brackets()
		if terms >= blockTerms || i == len(ds)-1 {
			m.blocks = append(m.blocks, block{from, i + 1, forms.NewRows(shape, indices[from:i+1])})
			from, terms = i+1, 0
		}
	}
	return m
}

func (p problem) matrix(ds []arith.Discriminant) *matrix {
	return newMatrix(p.family.Shape(p.k), ds, p.family.Index)
}

// eval writes all rows modulo the ring, one after another.
func (m *matrix) eval(j job.Job, ring *residue.Ring, dst []residue.Vec) error {
	for _, b := range m.blocks {
		if err := j.Err(); err != nil {
			return err
		}
		if !b.rows.Eval(ring, dst[b.from*m.columns:b.to*m.columns]) {
			return ErrUnlucky
		}
	}
	return nil
}

var blockBuffers sync.Pool // of *[]residue.Vec

// visit lends each row, modulo the ring, to use, which is called concurrently for different rows.
func (m *matrix) visit(j job.Job, ring *residue.Ring, use func(i int, row []residue.Vec)) error {
	return j.For(len(m.blocks), func(_, index int) error {
		b := m.blocks[index]
		buffer, _ := blockBuffers.Get().(*[]residue.Vec)
		if size := (b.to - b.from) * m.columns; buffer == nil || len(*buffer) < size {
			buffer = new(residue.MakeVecs(size))
		}
		defer blockBuffers.Put(buffer)
		if !b.rows.Eval(ring, *buffer) {
			return ErrUnlucky
		}
		for i := range b.to - b.from {
			use(b.from+i, (*buffer)[i*m.columns:(i+1)*m.columns])
		}
		return nil
	})
}
