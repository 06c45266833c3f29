package linalg

import (
	"slices"

	"github.com/quadl/quadl/internal/num/residue"
)

// The lifting multiplies by the same matrices at every step. They are stored as residue.Bands, one
// after another in the order of their use, so that a step reads memory straight through.

const bandRows = residue.BandRows

func (a *arena) band(ring *residue.Ring, rows Matrix, from, to int) residue.Band {
	band := a.take(ring.BandLength(to - from))
	ring.Pack(band, rows, from, to)
	return band
}

// A banded is a square matrix.
type banded []residue.Band

func newBanded(ring *residue.Ring, rows Matrix, memory *arena) (b banded) {
	for block := range slices.Chunk(rows, bandRows) {
		b = append(b, memory.band(ring, block, 0, len(rows)))
	}
	return b
}

// apply sets dst to the matrix times x.
func (b banded) apply(ring *residue.Ring, dst, x []residue.Vec) {
	var sums [bandRows]residue.Vec
	for i, band := range b {
		ring.BandDots(&sums, band, x)
		copy(dst[i*bandRows:], sums[:])
	}
}

// An inverse multiplies by U^−1·L^−1, as LU.forward and LU.backward do, but a band at a time: first
// those of L from the top, then those of U from the bottom.
type inverse []substitution

// A substitution solves for x[top:bottom], once x[from:to] is known.
type substitution struct {
	top, bottom, from, to int
	known                 residue.Band // the triangle's columns from ≤ c < to
	diagonal              residue.Band // the inverse of its columns top ≤ c < bottom
}

func newInverse(lu *LU, memory *arena) (inv inverse) {
	small, entries := NewMatrix(bandRows, bandRows)
	column := residue.MakeVecs(bandRows)
	add := func(top, from, to int, solve func(*LU, []residue.Vec)) {
		rows := lu.rows[top:min(top+bandRows, lu.n)]
		block := LU{ring: lu.ring, n: len(rows)}
		for _, row := range rows {
			block.rows = append(block.rows, row[top:][:block.n])
		}
		for c := range block.n {
			clear(column)
			column[c] = lu.ring.One()
			solve(&block, column[:block.n])
			for i, v := range column {
				entries[i*bandRows+c] = v
			}
		}
		known := memory.band(lu.ring, rows, from, to)
		inv = append(inv, substitution{top, top + block.n, from, to, known, memory.band(lu.ring, small, 0, block.n)})
	}
	for top := 0; top < lu.n; top += bandRows {
		add(top, 0, top, (*LU).forward)
	}
	for top := (lu.n - 1) / bandRows * bandRows; top >= 0; top -= bandRows {
		add(top, min(top+bandRows, lu.n), lu.n, (*LU).backward)
	}
	return inv
}

// apply replaces x by a^−1·x, where a is the pivot rows.
func (inv inverse) apply(ring *residue.Ring, x []residue.Vec) {
	var sums [bandRows]residue.Vec
	for _, s := range inv {
		block := x[s.top:s.bottom]
		ring.BandDots(&sums, s.known, x[s.from:s.to])
		ring.Sub(block, block, sums[:])
		ring.BandDots(&sums, s.diagonal, block)
		copy(block, sums[:])
	}
}
