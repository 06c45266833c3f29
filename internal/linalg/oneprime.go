package linalg

import (
	"context"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// Packed is a matrix [a | b] modulo one prime, with eight rows in the lanes of each vector: entry
// (i, c) is lane i%8 of groups[i/8][c]. Rows that were never set are zero.
type Packed struct {
	ring   *residue.Ring
	groups Matrix
	rows   int
}

// OnePrimeRing is the ring with the same prime in every lane, which lets values move between lanes.
func OnePrimeRing(kernel job.Kernel, prime uint64) *residue.Ring {
	var moduli [lanes]uint64
	for lane := range moduli {
		moduli[lane] = prime
	}
	return residue.NewRing(kernel, moduli[:])
}

// NewPacked allocates a system over a ring from OnePrimeRing.
func NewPacked(ring *residue.Ring, rows, unknowns int) *Packed {
	groups, _ := NewMatrix((rows+lanes-1)/lanes, unknowns+1)
	return &Packed{ring: ring, groups: groups, rows: rows}
}

// SetRow stores the equation row·x = b, whose values are the same in every lane. Different rows
// may be set concurrently.
func (p *Packed) SetRow(i int, row []residue.Vec, b residue.Vec) {
	group, lane := p.groups[i/lanes], i%lanes
	for c := range row {
		group[c][lane] = row[c][lane]
	}
	group[len(row)][lane] = b[lane]
}

// Check destroys the system, and returns nil if it has exactly one solution modulo the prime, else
// ErrSingular or ErrInconsistent. Column by column, the matrix is replaced by the part of L below
// the diagonal; U is not kept.
func (p *Packed) Check(ctx context.Context) error {
	unknowns := len(p.groups[0]) - 1
	upper := residue.MakeVecs(unknowns)
	column := residue.MakeVecs(len(p.groups))
	for c := 0; ; c++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		p.reduceColumn(c, column, upper)
		pivot := p.firstNonzero(column, c)
		switch {
		case c == unknowns && pivot < 0:
			return nil
		case c == unknowns:
			return ErrInconsistent
		case pivot < 0:
			return ErrSingular
		}
		if pivot != c {
			for t := range p.groups[0] {
				swapLanes(&p.groups[c/lanes][t], c, &p.groups[pivot/lanes][t], pivot)
			}
			swapLanes(&column[c/lanes], c, &column[pivot/lanes], pivot)
		}
		inverse, _ := p.ring.Invert(spread(&column[c/lanes], c))
		clear(column[c/lanes][:c%lanes+1])
		p.ring.Scale(column[c/lanes:], column[c/lanes:], inverse)
		for g := c / lanes; g < len(column); g++ {
			p.groups[g][c] = column[g]
		}
	}
}

// reduceColumn sets column to a_ic − Σ_{t < min(i, c)} l_it · u_tc, with upper[t] = u_tc in every lane.
func (p *Packed) reduceColumn(c int, column, upper []residue.Vec) {
	ring := p.ring
	for g, group := range p.groups {
		known := min(g*lanes, c)
		v := ring.Minus(group[c], ring.Dot(group[:known], upper[:known]))
		for t := known; t < min(known+lanes, c); t++ {
			upper[t] = spread(&v, t)
			v = ring.Minus(v, ring.Times(group[t], upper[t]))
		}
		column[g] = v
	}
}

// firstNonzero is the first row from the given one with a non-zero entry in the column, or −1.
func (p *Packed) firstNonzero(column []residue.Vec, from int) int {
	for i := from; i < p.rows; i++ {
		if p.ring.Get(column[i/lanes])[i%lanes] != 0 {
			return i
		}
	}
	return -1
}

// spread copies the lane of a row to every lane.
func spread(v *residue.Vec, row int) (all residue.Vec) {
	for lane := range all {
		all[lane] = v[row%lanes]
	}
	return all
}

func swapLanes(a *residue.Vec, rowA int, b *residue.Vec, rowB int) {
	a[rowA%lanes], b[rowB%lanes] = b[rowB%lanes], a[rowA%lanes]
}
