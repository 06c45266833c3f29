package sums

import "github.com/quadl/quadl/internal/table/route"

// halfBits is where a residue is split, if it is too long for its sums to be found whole.
const halfBits = 32

// A layout is the sizes of the arrays of one piece. Rows are those of the fold.
type layout struct {
	*summation
	*fold
	route.Span
	primes int
	planes int // one for each V_a; or two if a residue is too long to add up: first all low halves, then all high ones

	firstRow, sumRows int  // of the m
	gapRows           int  // from 0 on, a multiple of blockRows
	chunkRows         int  // the most rows of terms that are in memory at once, also a multiple of blockRows
	blockRows         int  // a power of two
	keepFactors       bool // there is one chunk, and its gaps are factored in the first pass only
	transformSize     int  // the words of a buffer, or 0 for additions
}

func (l layout) passes() int     { return l.primes * l.passesPerPrime() }
func (l layout) blockLen() int   { return l.blockRows * len(l.gapClasses) }
func (l layout) lastGap() uint64 { return uint64(l.gapRows * l.period / l.level) }

// The operating system takes about as long to supply a fresh word as we take to fill it. So two pairs of
// arrays share their memory:
//
//   - The kept factors lie in the last plane of the sums. That plane is first written after the terms of
//     the last pass have been computed, when the factors are no longer needed.
//   - A chunk of a single plane lies in the buffers of θ and of the result. Those are first written after
//     the chunk has been transformed, when its terms are no longer needed.

// factorsAt is where the factors start among the sums, and sumWords the size of both.
func (l layout) factorsAt() int {
	return (l.passes() + l.planes - 2) * len(l.sumClasses) * stride(l.sumRows)
}

func (l layout) sumWords() int {
	last := len(l.sumClasses) * stride(l.sumRows)
	if l.keepFactors {
		last = max(last, 2*l.chunkRows*len(l.gapClasses))
	}
	return l.factorsAt() + last
}

// chunkAt is where the chunk starts among the buffers of the transforms, and chunkWords the size of both.
func (l layout) chunkAt() int {
	if l.planes == 1 {
		return len(l.gapClasses) * l.transformSize
	}
	return l.buffers() * l.transformSize
}

func (l layout) chunkWords() int {
	return max(l.buffers()*l.transformSize, l.chunkAt()+l.planes*len(l.gapClasses)*stride(l.chunkRows+2*window))
}

func (l layout) divisorWords() int { return l.shape.Columns * len(l.twists()) * smallSize(l.lastGap()) }

func (l layout) words() int { return l.sumWords() + l.chunkWords() + l.divisorWords() }

func (l layout) newPiece(arena *route.Arena, threads int) *piece {
	arena.Reset(l.words())
	sums, spectra := arena.Take(l.sumWords()), arena.Take(l.chunkWords())
	return &piece{
		scratch: make([]*scratch, threads),
		layout:  l, links: l.links(l.High), small: newSmall(l.lastGap()),
		sums:    sheet{sums, len(l.sumClasses), stride(l.sumRows)},
		chunk:   sheet{spectra[l.chunkAt():], len(l.gapClasses), stride(l.chunkRows + 2*window)},
		factors: sums[l.factorsAt():], spectra: spectra, divisorValues: arena.Take(l.divisorWords()),
	}
}
