package sums

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/route"
)

// A piece is a layout with its arrays.
type piece struct {
	layout
	links [][]link
	small *small

	// The sums of pass i start at plane i, and Horner's rule leaves the residues in that plane.
	sums  sheet
	chunk sheet // each stream starts with a window of zeros

	factors, divisorValues, spectra []uint64
	factored                        bool
	scratch                         []*scratch // by worker
}

// sum leaves the residues of the pass in the first plane of sums.
func (p *pass) sum(j job.Job, sums sheet) error {
	add := p.byAdditions()
	if p.transformSize != 0 {
		add = p.byTransforms()
	}
	for firstRow := 0; firstRow < p.gapRows; firstRow += p.chunkRows {
		rows := min(p.chunkRows, p.gapRows-firstRow)
		if err := p.fillChunk(j, firstRow, rows); err != nil {
			return err
		}
		j.Reach(float64(firstRow+rows/2) / float64(p.gapRows))
		if err := add(j, sums, firstRow, rows); err != nil {
			return err
		}
		j.Reach(float64(firstRow+rows) / float64(p.gapRows))
	}
	return nil
}

// horner is one step of Horner's rule, in some rows of a stream whose sums are complete. Taken from
// the last plane down, the steps replace sum 0 by Σ_a m^a·(sum a)/R^(a+1).
func (p *pass) horner(sums sheet, a, stream, from, to int) {
	mod, columns, period := p.modulus.Montgomery, p.columns, uint64(p.period)
	if a >= columns { // high halves wait for their low ones
		return
	}
	values := sums.stream(a, stream)[from:to]
	if a == columns-1 {
		for i, sum := range values {
			values[i] = mod.Mul(1, sum)
		}
	} else {
		first := uint64((p.firstRow+from)*p.period + p.sumClasses[stream])
		for i, above := range sums.stream(a+1, stream)[from:to] {
			values[i] = mod.MulAdd(above, first+uint64(i)*period, values[i])
		}
	}
	if p.planes > columns {
		halfway := p.modulus.Enter(1 << halfBits)
		for i, high := range sums.stream(columns+a, stream)[from:to] {
			values[i] = mod.Add(values[i], mod.Mul(mod.Mul(halfway, high), 1))
		}
	}
}

// place is where m is in a plane of the sums.
func (p *piece) place(m uint64) int {
	row := m / transformPeriod // a division by a constant is much faster
	switch p.period {
	case additionPeriod:
		row = m / additionPeriod
	case shortPeriod:
		row = m / shortPeriod
	}
	return p.sumStream[int(m)-int(row)*p.period]*p.sums.stride + int(row) - p.firstRow
}

// fetch brings the residues of a part into the cache, many lines at once, where its rows would wait
// for each line in turn. The result only keeps the loads from being optimized away.
func (p *piece) fetch(part route.Span) (sum uint64) {
	from, to := int(part.Low)/p.period-p.firstRow, int(part.High)/p.period-p.firstRow
	for i := range p.passes() * p.sums.streams {
		words := p.sums.stream(0, i)[from:to]
		for at := 0; at < len(words); at += 8 {
			sum += words[at]
		}
	}
	return sum
}
