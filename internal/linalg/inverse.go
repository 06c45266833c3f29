package linalg

import "github.com/quadl/quadl/internal/num/residue"

// blockRows rows of a triangle are solved together, which lets them be read from memory side by side.
const blockRows = residue.TileRows

// An inverse multiplies by U^−1·L^−1, as LU.forward and LU.backward do, but a block of rows at a
// time. For that it holds the inverses of the small blocks on the diagonals of L and U.
type inverse struct {
	*LU
	lower, upper Matrix // row i of the inverted block that has row i
}

func newInverse(lu *LU) *inverse {
	inv := &inverse{LU: lu}
	inv.lower, _ = NewMatrix(lu.n, blockRows)
	inv.upper, _ = NewMatrix(lu.n, blockRows)
	for from := 0; from < lu.n; from += blockRows {
		block := LU{ring: lu.ring, n: min(blockRows, lu.n-from)}
		for _, row := range lu.rows[from:][:block.n] {
			block.rows = append(block.rows, row[from:][:block.n])
		}
		for c := range block.n {
			var lower, upper [blockRows]residue.Vec
			lower[c], upper[c] = lu.ring.One(), lu.ring.One()
			block.forward(lower[:])
			block.backward(upper[:])
			for i := range block.n {
				inv.lower[from+i][c], inv.upper[from+i][c] = lower[i], upper[i]
			}
		}
	}
	return inv
}

// apply replaces x by a^−1·x, where a is the pivot rows.
func (inv *inverse) apply(x []residue.Vec) {
	// solve finds the block of x that starts at row i, once x[from:to] is known.
	solve := func(diagonal Matrix, i, from, to int) {
		var rest [blockRows]residue.Vec
		size := min(blockRows, inv.n-i)
		inv.ring.Dots(rest[:], inv.rows[i:i+size], Matrix{x}, from, to)
		inv.ring.Sub(rest[:size], x[i:], rest[:])
		inv.ring.Dots(x[i:], diagonal[i:i+size], Matrix{rest[:]}, 0, size)
	}
	for i := 0; i < inv.n; i += blockRows {
		solve(inv.lower, i, 0, i)
	}
	for i := (inv.n - 1) / blockRows * blockRows; i >= 0; i -= blockRows {
		solve(inv.upper, i, min(i+blockRows, inv.n), inv.n)
	}
}
