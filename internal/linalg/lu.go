package linalg

import (
	"context"

	"github.com/quadl/quadl/internal/num/residue"
)

// LU is a matrix of full column rank n, with its rows reordered, as the product of a unit lower
// trapezoid L and an n × n upper triangle U.
type LU struct {
	ring  *residue.Ring
	rows  Matrix // L below the diagonal, U above it, and the inverses of U's pivots on it
	order []int  // rows[i] came from row order[i]
	n     int
}

// Factor decomposes a in place. It fails with ErrSingular if the rank is short modulo every prime of
// the ring, and may fail with ErrUnlucky if the primes disagree on which minors vanish.
func Factor(ctx context.Context, ring *residue.Ring, a Matrix) (*LU, error) {
	lu := &LU{ring: ring, rows: a, order: make([]int, len(a)), n: len(a[0])}
	for i := range lu.order {
		lu.order[i] = i
	}
	// A panel is so many columns, eliminated together so that a row is read from memory once for them all.
	blockRows, panelWidth := ring.DotsShape()
	panel, _ := NewMatrix(min(panelWidth, lu.n), len(a))
	sums := residue.MakeVecs(blockRows * len(panel))
	for first := 0; first < lu.n; first += panelWidth {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		panel = panel[:min(panelWidth, lu.n-first)]
		lu.loadPanel(panel, first, blockRows, sums)
		if err := lu.eliminatePanel(panel, first); err != nil {
			return nil, err
		}
		for i, row := range a {
			for c, column := range panel {
				row[first+c] = column[i]
			}
		}
	}
	return lu, nil
}

// loadPanel copies out the columns from first on, and eliminates all earlier columns from them.
// The sums are its scratch space, for a block of rows.
func (lu *LU) loadPanel(panel Matrix, first, blockRows int, sums []residue.Vec) {
	ring, width := lu.ring, len(panel)
	for top := 0; top < len(lu.rows); top += blockRows {
		// a_ic − Σ l_it · u_tc over t < min(i, first): at once for the t above this block of rows
		block := lu.rows[top:min(top+blockRows, len(lu.rows))]
		ring.Dots(sums, block, panel, 0, min(top, first))
		for r, row := range block {
			entries := row[first:][:width]
			ring.Sub(entries, entries, sums[r*width:])
			for t := top; t < min(top+r, first); t++ {
				ring.AddScaled(entries, lu.rows[t][first:], ring.Minus(residue.Vec{}, row[t]))
			}
			for c, column := range panel {
				column[top+r] = entries[c]
			}
		}
	}
}

// eliminatePanel finds the pivots of the panel's columns, and their parts of L and U.
func (lu *LU) eliminatePanel(panel Matrix, first int) error {
	ring := lu.ring
	for c, column := range panel {
		at := first + c
		offset, inverse, err := findPivot(ring, column[at:])
		if err != nil {
			return err
		}
		if other := at + offset; other != at {
			lu.rows[at], lu.rows[other] = lu.rows[other], lu.rows[at]
			lu.order[at], lu.order[other] = lu.order[other], lu.order[at]
			for _, swapped := range panel {
				swapped[at], swapped[other] = swapped[other], swapped[at]
			}
		}
		column[at] = inverse
		below := column[at+1:]
		ring.Scale(below, below, inverse)
		for _, later := range panel[c+1:] {
			ring.AddScaled(later[at+1:], below, ring.Minus(residue.Vec{}, later[at]))
		}
	}
	return nil
}

// findPivot returns the first entry that is a unit modulo every prime.
func findPivot(ring *residue.Ring, column []residue.Vec) (index int, inverse residue.Vec, err error) {
	err = ErrSingular
	for i, entry := range column {
		if inverse, ok := ring.Invert(entry); ok {
			return i, inverse, nil
		}
		if !ring.IsZero(entry) {
			err = ErrUnlucky
		}
	}
	return 0, residue.Vec{}, err
}

// Solve returns the x with a·x = b on every row, or ErrInconsistent.
func (lu *LU) Solve(b []residue.Vec) ([]residue.Vec, error) {
	x := residue.MakeVecs(lu.n)
	for i := range x {
		x[i] = b[lu.order[i]]
	}
	lu.forward(x)
	for i := lu.n; i < len(lu.rows); i++ {
		if !Equal(lu.ring, lu.ring.Dot(lu.rows[i], x), b[lu.order[i]]) {
			return nil, ErrInconsistent
		}
	}
	lu.backward(x)
	return x, nil
}

// forward replaces x by L^−1·x, on the pivot rows.
func (lu *LU) forward(x []residue.Vec) {
	for i := 1; i < lu.n; i++ {
		x[i] = lu.ring.Minus(x[i], lu.ring.Dot(lu.rows[i][:i], x[:i]))
	}
}

// backward replaces x by U^−1·x.
func (lu *LU) backward(x []residue.Vec) {
	for i := lu.n - 1; i >= 0; i-- {
		row := lu.rows[i]
		x[i] = lu.ring.Times(lu.ring.Minus(x[i], lu.ring.Dot(row[i+1:], x[i+1:])), row[i])
	}
}
