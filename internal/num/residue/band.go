package residue

import "github.com/quadl/quadl/internal/job"

// BandRows is the number of rows in a Band.
const BandRows = 5

// A Band holds some rows of a matrix that is multiplied by one vector after another. With IFMA that
// takes as long as reading the matrix from memory. So there the five entries of a column share four
// Vecs: the bits of the last fill the 14, 12, 12 and 12 top bits of the others, highest first.
// Other kernels keep row after row.
type Band []Vec

const packedRows = BandRows - 1

// BandLength is the length of a Band with so many columns.
func (r *Ring) BandLength(columns int) int {
	if r.kernel == job.IFMA {
		return packedRows * columns
	}
	return BandRows * columns
}

// Pack fills a band with the columns from ≤ c < to of 1 to BandRows rows. The last row stands in for
// any that are missing.
func (r *Ring) Pack(band Band, rows [][]Vec, from, to int) {
	var part [BandRows][]Vec
	for i := range part {
		part[i] = rows[min(i, len(rows)-1)][from:to]
	}
	if r.kernel != job.IFMA {
		for i, row := range part {
			copy(band[i*len(row):], row)
		}
		return
	}
	for c := range to - from {
		dst := (*[packedRows]Vec)(band[packedRows*c:])
		v0, v1, v2, v3 := &part[0][c], &part[1][c], &part[2][c], &part[3][c]
		for lane, last := range &part[packedRows][c] {
			dst[0][lane] = v0[lane] | last>>36<<50
			dst[1][lane] = v1[lane] | last>>24<<52
			dst[2][lane] = v2[lane] | last>>12<<52
			dst[3][lane] = v3[lane] | last<<52
		}
	}
}

// BandDots sets dst[i] to the Dot of the band's i-th row and x, which has an entry for each column.
func (r *Ring) BandDots(dst *[BandRows]Vec, band Band, x []Vec) {
	if r.kernel == job.Portable {
		for i := range dst {
			dst[i] = r.Dot(band[i*len(x):][:len(x)], x)
		}
		return
	}
	clear(dst[:])
	for c := 0; c < len(x); c += maxDot {
		n := min(maxDot, len(x)-c)
		if r.kernel == job.IFMA {
			bandVector(&r.constants, &dst[0], first(band[packedRows*c:][:packedRows*n]), &x[c], n)
			continue
		}
		var rows [BandRows]*Vec
		for i := range rows {
			rows[i] = first(band[i*len(x)+c:][:n])
		}
		var wide [2 * BandRows]Vec
		wideBandVector(&wide[0], &rows[0], &x[c], n)
		addWideVector(&r.constants, &dst[0], &wide[0], BandRows)
	}
}
