package residue

import "github.com/quadl/quadl/internal/job"

// Dots is fastest when a has a multiple of TileRows rows, and b a multiple of TileColumns.
const (
	TileRows    = 4
	TileColumns = 3
)

// Dots sets dst[i·len(b) + j] to the Dot of a[i][from:to] and b[j][from:to]. A vector kernel
// takes a tile of them in each pass, so that every entry that it loads is used several times.
func (r *Ring) Dots(dst []Vec, a, b [][]Vec, from, to int) {
	clear(dst[:len(a)*len(b)])
	tiledRows, tiledColumns := 0, 0
	if r.kernel != job.Portable {
		tiledRows, tiledColumns = len(a)-len(a)%TileRows, len(b)-len(b)%TileColumns
	}
	for i := 0; i < tiledRows; i += TileRows {
		for t := from; t < to; t += maxDot {
			r.addTiles(dst[i*len(b):], len(b), a[i:i+TileRows], b[:tiledColumns], t, min(t+maxDot, to))
		}
	}
	for i, row := range a {
		for j, column := range b {
			if i >= tiledRows || j >= tiledColumns {
				dst[i*len(b)+j] = r.Dot(row[from:to], column[from:to])
			}
		}
	}
}

// addTiles adds the Dots of TileRows rows to the rows of dst, which are stride apart.
func (r *Ring) addTiles(dst []Vec, stride int, a, b [][]Vec, from, to int) {
	var rows [TileRows]*Vec
	for i := range rows {
		rows[i] = first(a[i][from:to])
	}
	var wide [TileRows][2 * TileColumns]Vec
	for j := 0; j < len(b); j += TileColumns {
		var columns [TileColumns]*Vec
		for c := range columns {
			columns[c] = first(b[j+c][from:to])
		}
		wideTileVector(&r.constants, &wide[0][0], &rows[0], &columns[0], to-from)
		for i := range wide {
			addWideVector(&r.constants, &dst[i*stride+j], &wide[i][0], TileColumns)
		}
	}
}

// A LinearForm is Σ w_t·c_t as a function of integers 0 ≤ w_t < 2^PrimeBits, for fixed residues c_t.
type LinearForm struct {
	ring   *Ring
	scaled []Vec // the c_t, times the radix that a product with a plain integer loses
}

// NewLinearForm prepares the form with these coefficients.
func (r *Ring) NewLinearForm(coefficients []Vec) LinearForm {
	scaled := MakeVecs(len(coefficients))
	r.Scale(scaled, coefficients, r.lowScale)
	return LinearForm{r, scaled}
}

// At is the form's value. If w is short, the rest of it is taken as 0.
func (f LinearForm) At(w []uint64) (total Vec) {
	scaled := f.scaled[:len(w)]
	if !f.ring.vector {
		f.ring.dotLimbsPortable(&total, scaled, w)
		return total
	}
	for t := 0; t < len(w); t += maxDot {
		dotLimbsVector(&f.ring.constants, &total, &scaled[t], &w[t], min(maxDot, len(w)-t))
	}
	return total
}
