package sums

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
)

// The names of the two routes.
const (
	Additions  route.Name = "shared sums by additions"
	Transforms route.Name = "shared sums by transforms"
)

const (
	// The greatest |D| of each route: a shift must fit 31 bits.
	maxAdditions, maxTransforms = 1 << 38, 1 << 34
	maxShortPeriod              = 1 << 32
	maxChunks                   = 1 << 12
	maxDivisorBytes             = 112 << 20 // of the divisor function at small numbers
	minTransformSize            = 1 << 9
	taskWords                   = 1 << 15 // of the residues that one task turns into rows
)

// Limits bound the memory of a piece. Tests lower them to reach every seam.
type Limits struct {
	Bytes float64 // of all its arrays

	// Additions gain little from more than this.
	SumBytes   int // of the sums and residues
	ChunkBytes int // of the terms and the factors
	ChunkRows  int // keeps one stream of terms in the second-level cache
	SumBits    int // what a sum may hold before it is reduced
}

// Within is the limits for so many bytes.
func Within(bytes float64) Limits {
	return Limits{bytes, int(min(160<<20, bytes/2)), int(min(128<<20, bytes/4)), 1 << 15, 64}
}

// newLayout starts the layout of a span, with the gaps in one chunk. Residues of up to wholeBits are
// added up whole.
func (f *summation) newLayout(fold *fold, s route.Span, wholeBits int) layout {
	l := layout{summation: f, fold: fold, Span: s, primes: f.primeCount(s.High), planes: f.shape.Columns}
	if f.alone>>wholeBits != 0 {
		l.planes *= 2
	}
	rows := int(s.High)/l.period + 1
	l.firstRow = int(s.Low) / l.period
	l.sumRows = route.CeilDiv(rows-l.firstRow, window) * window
	return l.withChunks(rows)
}

// withChunks cuts the gaps into equal chunks of at most about so many rows.
func (l layout) withChunks(most int) layout {
	rows := int(l.High)/l.period + 1
	l.blockRows = residue.Lanes
	for 16*l.blockRows <= min(rows, most) && 2*l.blockRows*l.period <= blockNumbers*9/8*l.level {
		l.blockRows *= 2
	}
	blocks := route.CeilDiv(rows, l.blockRows)
	chunks := route.CeilDiv(blocks, max(most/l.blockRows, 1))
	l.gapRows, l.chunkRows = blocks*l.blockRows, route.CeilDiv(blocks, chunks)*l.blockRows
	l.keepFactors = chunks == 1 && l.passes() > 1
	return l
}

// rowBytes is the memory of the sums for each of their rows.
func (l layout) rowBytes() int { return 8 * (l.passes() + l.planes - 1) * len(l.sumClasses) }

func (l layout) bytes() float64 {
	return 8*float64(l.words()) + 32*float64(smallSize(l.lastGap())) + 32*math.Sqrt(float64(l.High))
}

func (l layout) fits() bool {
	return l.bytes() <= l.limits.Bytes && 8*l.divisorWords() <= maxDivisorBytes
}

// byAdditions lays out the head of a span, or reports false if that route does not apply.
func (f *summation) byAdditions(rest route.Span) (l layout, ok bool) {
	start := rest.At(0).Abs()
	if start > maxAdditions {
		return l, false
	}
	// A wider piece would save under a tenth of the time, and delay the output.
	l = f.newLayout(f.folds.additions(), rest.Head(max(2048*arith.Isqrt(start), 1<<22)), residue.PrimeBits)
	l = f.newLayout(l.fold, l.Head(uint64(max(f.limits.SumBytes/l.rowBytes(), 1)*l.period)), residue.PrimeBits)
	l = l.withChunks(min(f.limits.ChunkBytes/(len(l.gapClasses)*8*(l.planes+2)), f.limits.ChunkRows))
	return l, l.High <= maxAdditions && l.fits()
}

// byTransforms is likewise. Every piece computes the terms again from 0, so it cuts the
// span into as few as the memory allows.
func (f *summation) byTransforms(rest route.Span) (l layout, ok bool) {
	if rest.At(0).Abs() > maxTransforms {
		return l, false
	}
	rest.High = min(rest.High, maxTransforms)
	for pieces := uint64(1); ; pieces += pieces/8 + 1 {
		// Transforms that are much shorter than the piece would be too many.
		s := rest.Head(route.CeilDiv(rest.Width(), pieces))
		l, ok = f.transformLayout(s)
		if ok || s.Width() < 16*window || pieces > maxChunks {
			return l, ok
		}
	}
}

// transformLayout is the fastest one for a span that fits, with chunks not much shorter than the span.
func (f *summation) transformLayout(s route.Span) (best layout, ok bool) {
	// A sum modulo the request's modulus alone has under 2^termBits terms, and must stay below the prime.
	termBits := int(math.Log2(2*math.Sqrt(float64(s.High))+1)) + 1
	whole := f.newLayout(f.folds.transforms(), s, residue.PrimeBits-1-termBits)
	if whole.planes > f.shape.Columns && halfBits+termBits >= residue.PrimeBits {
		return best, false
	}
	seconds := math.Inf(1)
	for size := max(ntt.Size(whole.sumRows+2*whole.gapRows), minTransformSize); size >= minTransformSize; size /= 2 {
		most := size - whole.sumRows
		if 4*most < 3*whole.sumRows || whole.gapRows > most*maxChunks/2 {
			break
		}
		l := whole.withChunks(most)
		l.transformSize = size
		for _, l.keepFactors = range [...]bool{l.keepFactors, false} {
			if l.fits() && l.seconds() < seconds {
				best, ok, seconds = l, true, l.seconds()
			}
		}
	}
	return best, ok
}

func (l layout) name() route.Name {
	if l.transformSize == 0 {
		return Additions
	}
	return Transforms
}
