package forms

import (
	"context"
	"slices"

	"github.com/quadl/quadl/internal/num/residue"
)

// With t = m − s², the polynomial Q_j has degree j in t. So S_j is a combination of the moments
//
//	T(a, r) = Σ_s t^a·f_r(n)    for a ≤ j and r = k − 1 − 2j,
//
// and a moment does not depend on k. Many weights then share one sieve, one f_r(n) for each r, and one
// product of matrices: that of the f_r(n) by the t^a, whose sums are reduced only once in a batch.

// A staircase lists the moments that some weights need. Pass i has r = K − 1 − 2i for the greatest weight K.
type staircase struct {
	shape  Shape // of the greatest weight, with a bracket for each pass
	powers []int // for each pass, the number of values of a
	starts []int // for each column of the shape, the place of its T(0, r) in a row; then the row's length
}

// newStaircase takes shapes of one family, by rising weight.
func newStaircase(shapes []Shape) *staircase {
	s := &staircase{shape: shapes[len(shapes)-1]}
	for _, shape := range shapes {
		last := s.firstPass(shape) + shape.Brackets() - 1
		s.powers = append(s.powers, make([]int, max(last+1-len(s.powers), 0))...)
	}
	// The greatest weight that reaches a pass has the greatest j there.
	pass := 0
	for _, shape := range slices.Backward(shapes) {
		first := s.firstPass(shape)
		for pass = max(pass, first); pass < first+shape.Brackets(); pass++ {
			s.powers[pass] = pass - first + 1
		}
	}
	s.shape.Columns = len(s.powers) * s.shape.columnsPerBracket()
	s.starts = make([]int, s.shape.Columns+1)
	for column := range s.shape.Columns {
		s.starts[column+1] = s.starts[column] + s.powers[s.shape.Bracket(column)]
	}
	return s
}

// firstPass is the pass with the r of a shape's S_0.
func (s *staircase) firstPass(shape Shape) int { return int(s.shape.K-shape.K) / 2 }

// NewMoments returns brackets whose row holds the moments that the shapes need. The shapes are those of
// one family, by rising weight.
func NewMoments(ring *residue.Ring, shapes []Shape) *Brackets {
	s := newStaircase(shapes)
	return &Brackets{shape: s.shape, ring: ring, passes: len(s.powers), moments: s, constants: firstEntries(ring)}
}

// FromMoments is the row of bracket sums at index m. It reads the row that Sums has given for moments,
// which must have b's moduli, and b's shape among its own.
func (b *Brackets) FromMoments(moments *Brackets, row []residue.Vec, m uint64) []residue.Vec {
	ring, s, perPass := b.ring, moments.moments, b.shape.columnsPerBracket()
	starts, sums, index := s.starts[s.firstPass(b.shape)*perPass:], residue.MakeVecs(b.shape.Columns), ring.Uint(m)
	h, before, next := residue.MakeVecs(b.passes), residue.MakeVecs(b.passes), residue.MakeVecs(b.passes)
	h[0] = ring.One() // h and before hold the coefficients of h_j and h_{j−1}, as polynomials in t
	for j := range b.passes {
		for column := j * perPass; column < min((j+1)*perPass, len(sums)); column++ {
			sums[column] = ring.Dot(h[:j+1], row[starts[column]:starts[column+1]])
		}
		if j+1 < b.passes {
			clear(next[:2])
			copy(next[2:], before[:j])
			ring.AddScaled(next[:j+1], h, ring.Times(b.ratio[j], index))
			ring.AddScaled(next[1:j+2], h, b.slope[j])
			before, h, next = h, next, before
		}
	}
	ring.Mul(sums, sums, b.scale)
	return sums
}

// addMoments adds the moments of a program of one row, whose entries are given, over its values of s.
// It stops short if ctx is done.
func (b *Brackets) addMoments(ctx context.Context, w *workspace, p *program, e *entries, sums []residue.Vec) {
	ring, s, perPass := b.ring, b.moments, b.shape.columnsPerBracket()
	together, _ := ring.DotsShape()
	stride := p.batchLen + 1 // odd, so that the rows do not compete for the same places in the cache
	powers := rowsOf(&w.t, residue.WholeTiles(slices.Max(s.powers)), stride)
	values, dots := rowsOf(&w.lanes, together, stride), sized(&w.intercept, together*len(powers))
	ones, state := powers[0], sized(&w.h, p.batchLen)
	residue.Fill(ones, ring.One())
	var seconds []residue.Pair // with SigmaPair, each term's main entry for σ²
	for i := 0; i < len(p.batches) && ctx.Err() == nil; i++ {
		terms := &p.batches[i]
		n, main, further := terms.terms.len(), within(p.main, terms.terms), within(p.further, terms.further)
		ring.LoadUpTo(powers[1][:n], within(p.gaps, terms.terms), terms.m)
		for a := 2; a < len(powers); a++ {
			ring.Mul(powers[a][:n], powers[a-1], powers[1])
		}
		if perPass == 2 {
			seconds = seconds[:0]
			for term, entry := range main {
				seconds = append(seconds, residue.Pair{Dst: uint32(term), Src: entry + 1})
			}
		}
		power, ratio := b.startPowers(w, within(p.primes, terms.large), terms.m)
		places, factor := within(p.places, terms.large)[n:], state[:n]
		ring.Add(factor, power, ones)
		for end := b.passes; end > 0; end -= together / perPass { // the powers p^r rise, so the passes fall
			first := max(end-together/perPass, 0)
			for pass := end - 1; pass >= first; pass-- {
				own := values[(pass-first)*perPass:]
				ring.MulPowers(factor, power[n:], ratio[n:], places)
				ring.MulIndexed(factor, e.row(pass), further)
				if perPass == 2 {
					copy(own[1], factor)
					ring.MulIndexed(own[1], e.row(pass), seconds)
				}
				ring.TakeFactors(own[0], factor, power, ratio, e.row(pass), main)
			}
			columns, width := (end-first)*perPass, residue.WholeTiles(slices.Max(s.powers[first:end]))
			ring.Dots(dots, values[:columns], powers[:width], 0, n)
			for c, start := range s.starts[first*perPass:][:columns] {
				own := sums[start:][:s.powers[first+c/perPass]]
				ring.Add(own, own, dots[c*width:])
			}
		}
	}
}

// rowsOf cuts so many rows from a buffer. Their contents are arbitrary.
func rowsOf(buffer *[]residue.Vec, count, length int) [][]residue.Vec {
	return slices.Collect(slices.Chunk(sized(buffer, count*length), length))
}
