package general

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/cyclo"
)

const (
	maxGrowth  = 12      // the largest 2cw(n+w); errors grow by up to exp of that within a block of width w
	spanGrowth = 64      // within a span, n^k grows by at most this many bits, and errors with it
	maxSpan    = 1 << 22 // the most numbers in a span
	maxShift   = 14      // log2 of the widest block
	maxPowers  = 1 << 24 // the most bits in moments.powers
)

// spanFrom is the span that starts at first, with its cheapest block width and its cost.
// Only speed depends on these estimates: the error bounds are found as the sums are made.
func (s *sweep) spanFrom(first uint64) (best span, seconds float64) {
	n, growth := float64(first), 1.0
	if s.gammas != nil {
		growth = math.Exp2(min(1, spanGrowth/float64(s.K))) - 1
	}
	length := min(max(1, uint64(n*growth)), max(s.last/8, 256), maxSpan, s.last+1-first)
	best = span{first, first + length, 0}
	fresh, points := s.freshSeconds(n), float64(length)
	if s.gammas == nil {
		seconds = fresh + points*(thetaTermSeconds+2*ballSeconds(s.gaussianBits(n)))
	} else {
		best.end, seconds = first+1, points*fresh
	}
	for shift := 0; shift <= maxShift && length > 1 && s.converges(n, n+points, shift); shift++ {
		if cost := fresh + s.blocksSeconds(n, points, shift); cost < seconds {
			best, seconds = span{first, first + length, shift}, cost
		}
	}
	return best, seconds * float64(best.end-first) / points
}

// converges reports whether blocks of width 2^shift suit Taylor's series from first to end.
func (s *sweep) converges(first, end float64, shift int) bool {
	width := math.Ldexp(1, shift)
	if s.gammas != nil && width*max(4, float64(s.K)/4) > first { // y_b has a pole at 0
		return false
	}
	return 2*s.c*width*(end+width) <= maxGrowth
}

// blockShape estimates the degree of the Taylor polynomials of a block at n, the bits of their longest
// coefficient, and the bits of a row of moments.powers.
func (s *sweep) blockShape(n float64, shift int) (degree, bits, rowBits float64) {
	width, bits := math.Ldexp(1, shift), s.gaussianBits(n)
	// The j-th coefficient of exp(−c(n+wτ)²) is about (2cwn + w√(2cj))^j/j!.
	degree = 8.0
	for range 4 {
		rate := width * (2*s.c*n + math.Sqrt(2*s.c*degree)) * math.E / degree
		degree = math.Sqrt(degree * (2 + bits/max(1, -math.Log2(rate))))
	}
	if s.gammas != nil {
		bits += s.gammas[min(1, len(s.gammas)-1)].excess(s.c, n) // the y_b of the least k is the largest
		degree = max(degree, bits/math.Log2(n/width))
	}
	return degree, bits, degree * (degree*float64(shift)/2 + 48)
}

// blocksSeconds is the cost of so many points from n on, in blocks of width 2^shift.
func (s *sweep) blocksSeconds(n, points float64, shift int) float64 {
	width := math.Ldexp(1, shift)
	degree, bits, rowBits := s.blockShape(n, shift)
	if rowBits*width > maxPowers {
		return math.Inf(1)
	}
	functions, classes := float64(s.functions()), min(float64(s.Chi.Order()), width)
	if s.Chi.Order() == 2 {
		classes = 1
	}
	expansion := mulSeconds(bits/2, bits/2) + (8+8*float64(len(s.gammas)))*addSeconds(bits/2)
	products := functions * classes * (mulSeconds(bits/2, degree*float64(shift)/3) + 2*addSeconds(bits))
	blocks := math.Ceil(points / width)
	block := 2*ballSeconds(bits) + degree*(expansion+products)
	powers := width * (2*degree*addSeconds(degree*float64(shift)/2) + rowBits*freshBitSeconds)
	row := momentSeconds + addSeconds(rowBits)
	if rowBits*width > cachedBits {
		row += rowBits * uncachedBitSeconds
	}
	if s.Chi.Order() == 2 { // about half of the numbers add a row
		points *= 0.6
	}
	return blocks*block + points*row + powers
}

// freshSeconds is the cost of starting a span at n.
func (s *sweep) freshSeconds(n float64) float64 {
	seconds := 6 * math.Log2(n+1) * ballSeconds(s.gaussianBits(n))
	for _, l := range s.ladders {
		x, bits := s.c*n*n, float64(s.ladderPrec(l, n))
		seconds += float64(max(l.high, 0)-min(l.low, 0)+4) * ballSeconds(bits)
		if !l.whole() || l.needsLogarithm() {
			terms := math.E*x + bits/max(2, math.Log2(bits/(x+1)))
			seconds += terms * (mulSeconds(bits/2+x, bits) + 8*addSeconds(bits/2+x))
		}
		if l.needsLogarithm() {
			seconds += (20 + 4*math.Sqrt(bits)) * ballSeconds(bits)
		}
	}
	return seconds
}

// cost estimates the sweep from a few sample spans in each octave of n. It counts the memory
// that the values of χ take. The caller counts the time of finding those values.
func (s *sweep) cost(j job.Job) job.Cost {
	scale, order, functions := float64(s.scale), s.Chi.Order(), float64(s.functions())
	seconds, blockBytes := (30+2*math.Sqrt(scale))*ballSeconds(scale), 0.0
	for first := uint64(1); first <= s.last; {
		sample, cost := s.spanFrom(first)
		next := min(max(sample.end, first+first/3), s.last+1)
		seconds += cost * float64(next-first) / float64(sample.end-first)
		if sample.end > first+1 {
			degree, bits, rowBits := s.blockShape(float64(first), sample.shift)
			moments := float64(order+2<<sample.shift) * cyclo.IntBytes(rowBits)
			blockBytes = max(blockBytes, moments+functions*degree*cyclo.IntBytes(bits))
		}
		first = next
	}
	bytes := functions*classSumsBytes(j, order, float64(s.last), scale) + float64(j.Threads)*(blockBytes+scratchBytes(2*scale))
	return job.Cost{Seconds: seconds, Bytes: bytes + classesBytes(s.Chi, float64(s.last))}
}
