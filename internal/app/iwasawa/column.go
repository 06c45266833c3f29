package iwasawa

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
)

// A column is v_k of a block's open D at one weight, modulo the block's modulus.
type column struct {
	*block
	values []uint64
	power  uint64 // p^(k−1)
}

// missing marks a value that has not come, or that has no residue. No right value is so large.
const missing = 1<<64 - 1

// set takes L(χ_D, 1−k) for the i-th open D, and multiplies it by 1 − χ_D(p)·p^(k−1).
func (c *column) set(i int, value *big.Rat) {
	integer, m := value.Num(), c.modulus
	if !value.IsInt() {
		var err error
		if integer, err = lvalue.Reduce(value, new(big.Int).SetUint64(m)); err != nil {
			c.values[i] = missing
			return
		}
	}
	euler := [...]uint64{1 + c.power, 1, m + 1 - c.power}[c.at(c.open[i]).Chi(c.P)+1]
	c.values[i] = arith.MulMod(arith.BigMod(integer, m), euler, m)
}

// A batch puts the rows of a table straight into a column.
type batch struct {
	*column
	last int      // the place of the row before
	_    [64]byte // keeps the workers' batches in different cache lines
}

func (b *batch) Add(row table.Row) (full bool) {
	offset := uint32(row.D - b.From)
	if far := min(b.last+16, len(b.open)-1); offset < b.open[b.last] || offset > b.open[far] {
		b.last, _ = slices.BinarySearch(b.open, offset)
	}
	for b.open[b.last] != offset {
		b.last++
	}
	b.set(b.last, row.Value)
	return false
}

func (b *batch) Flush() error { return nil }
