package residue

import "github.com/quadl/quadl/internal/job"

// A tile is the Dots of so many rows and columns, taken in one pass so that every entry that it loads
// is used several times.
const tileRows, tileColumns = 4, 3

// addCrossTiles needs one more sum for each row and each column, so it wants many of both. It takes at
// most maxCross pairs of terms at a time, so that their entries stay in the second-level cache.
const crossRows, crossColumns, maxCross = 3 * tileRows, 8 * tileColumns, 128

// DotsShape returns lengths of a and b that suit Dots on this kernel.
func (r *Ring) DotsShape() (rows, columns int) {
	if r.kernel.Doubles() {
		return crossRows, crossColumns
	}
	return tileRows, 4 * tileColumns
}

// WholeTiles rounds a length of b up to one that Dots takes in tiles alone.
func WholeTiles(columns int) int { return (columns + tileColumns - 1) / tileColumns * tileColumns }

// Dots sets dst[i·len(b) + j] to the Dot of a[i][from:to] and b[j][from:to].
func (r *Ring) Dots(dst []Vec, a, b [][]Vec, from, to int) {
	clear(dst[:len(a)*len(b)])
	rows, columns := a[:len(a)-len(a)%tileRows], b[:len(b)-len(b)%tileColumns]
	tiled := from // the tiles have the terms before this one
	switch {
	case r.kernel == job.IFMA:
		for ; tiled < to; tiled = min(tiled+maxDot, to) {
			r.addTiles(dst, len(b), rows, columns, tiled, min(tiled+maxDot, to))
		}
	case r.kernel.Doubles():
		for passes := (to - from + 2*maxCross - 1) / (2 * maxCross); passes > 0; passes-- {
			pairs := (to - tiled) / 2 / passes
			r.addCrossTiles(dst, len(b), rows, columns, tiled, pairs)
			tiled += 2 * pairs
		}
	}
	for i, row := range a {
		for j, column := range b {
			start := from
			if i < len(rows) && j < len(columns) {
				start = tiled
			}
			if start < to {
				r.AddDot(&dst[i*len(b)+j], row[start:to], column[start:to])
			}
		}
	}
}

// addTiles adds the Dots of the terms [from:to] to the rows of dst, which are stride apart. With
// doubles the terms are even in number, and it adds the left sides of the identity in addCrossTiles.
func (r *Ring) addTiles(dst []Vec, stride int, a, b [][]Vec, from, to int) {
	var (
		rows    [tileRows]*Vec
		columns [tileColumns]*Vec
		wide    [tileRows][2 * tileColumns]Vec
	)
	terms := to - from
	for i := 0; i < len(a); i += tileRows {
		for row := range rows {
			rows[row] = first(a[i+row][from:to])
		}
		for j := 0; j < len(b); j += tileColumns {
			for c := range columns {
				columns[c] = first(b[j+c][from:to])
			}
			if r.kernel.Doubles() {
				crossTileVector(&wide[0][0], &rows[0], &columns[0], terms/2)
			} else {
				wideTileVector(&r.constants, &wide[0][0], &rows[0], &columns[0], terms)
			}
			for row := range wide {
				addWideVector(&r.constants, &dst[(i+row)*stride+j], &wide[row][0], tileColumns)
			}
		}
	}
}

// addCrossTiles adds the Dots of 2·pairs terms, in half the products, by Winograd's identity
//
//	(a + b′)·(a′ + b) = a·b + a′·b′ + a·a′ + b·b′,
//
// where a′ and b′ are in the second half of the terms. A row shares its Σ a·a′, and a column its Σ b·b′.
func (r *Ring) addCrossTiles(dst []Vec, stride int, a, b [][]Vec, from, pairs int) {
	r.addTiles(dst, stride, a, b, from, from+2*pairs)
	own := func(v []Vec) Vec { return r.Dot(v[from:][:pairs], v[from+pairs:]) }
	ofColumns := make([]Vec, 0, crossColumns)
	for _, column := range b {
		ofColumns = append(ofColumns, own(column))
	}
	ofRow := append(make([]Vec, 0, crossColumns), ofColumns...)
	for i, row := range a {
		sums := dst[i*stride:][:len(b)]
		Fill(ofRow, own(row))
		r.Sub(sums, sums, ofRow)
		r.Sub(sums, sums, ofColumns)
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
