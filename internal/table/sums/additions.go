package sums

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// An adder adds the terms of the present chunk to the sums. The chunk has the given number of rows, from
// firstRow on. After the last chunk the adder applies Horner's rule, while the sums are still in the cache.
type adder func(j job.Job, sums sheet, firstRow, rows int) error

// byAdditions is the adder that takes one addition for each term, and reduces only to avoid overflow.
func (p *pass) byAdditions() adder {
	held := 0 // an upper bound on the terms in any sum since it was last reduced
	return func(j job.Job, sums sheet, firstRow, rows int) error {
		// The terms that a chunk adds to the sum at m have s² in an interval of fixed length. That interval
		// is lowest for the least m, where it holds the most squares.
		least := float64(p.period * max(p.firstRow-firstRow-rows, 0))
		terms := 2 * int(math.Sqrt(least+float64(p.period*(rows+1)))-math.Sqrt(least)+2)
		// Terms that are split in halves (see layout.planes) are too short ever to overflow.
		reduce := p.planes == p.columns && (held+terms)>>(p.limits.SumBits-residue.PrimeBits) != 0
		if reduce {
			held = 1
		}
		held += terms
		return j.For(sums.streams, func(_, stream int) error {
			for plane := p.planes - 1; plane >= 0 && j.Err() == nil; plane-- {
				own, ahead := sums.stream(plane, stream)[:p.sumRows], p.firstRow-firstRow
				if firstRow == 0 {
					clear(own)
				} else if reduce {
					for row := range own {
						own[row] %= p.modulus.P
					}
				}
				for _, l := range p.links[stream] {
					addLink(j.Kernel, own, p.chunk.stream(plane, l.stream), l.shifts, ahead, rows)
				}
				p.addZeroTerm(own, plane, stream, ahead, rows)
				if firstRow+rows == p.gapRows {
					p.horner(sums, plane, stream, 0, p.sumRows)
				}
			}
			return j.Err()
		})
	}
}

// addLink adds 2·terms[window + i + ahead − shift] to sums[i], for each shift that is within the rows.
func addLink(kernel job.Kernel, sums, terms []uint64, shifts []int32, ahead, rows int) {
	from, _ := slices.BinarySearch(shifts, int32(ahead-rows))
	for to, i := from, 0; i < len(sums); i += window {
		// A shift counts if its window meets the chunk: −window < i + ahead − shift < rows.
		for from < len(shifts) && int(shifts[from]) <= i+ahead-rows {
			from++
		}
		for to < len(shifts) && int(shifts[to]) < i+ahead+window {
			to++
		}
		if from < to {
			addWindows(kernel, (*[window]uint64)(sums[i:]), terms, window+i+ahead, shifts[from:to])
		}
	}
}

// addZeroTerm adds the term of s = 0, whose gap is m itself, to a stream of sums. Row i of the sums is
// row i + ahead of the chunk.
func (p *piece) addZeroTerm(sums []uint64, plane, stream, ahead, rows int) {
	if class := p.sumClasses[stream]; class%p.level == 0 {
		terms := p.chunk.stream(plane, p.gapStream[class])[window:]
		for i := max(-ahead, 0); i < min(rows-ahead, len(sums)); i++ {
			sums[i] += terms[i+ahead]
		}
	}
}
