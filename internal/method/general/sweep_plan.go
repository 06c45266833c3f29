package general

import "math"

const (
	maxGrowth  = 12      // of 2cw(n+w): within a block of width w, errors grow by up to its exponential
	spanGrowth = 64      // within a span, n^k grows by at most this many bits, and errors with it
	maxSpan    = 1 << 22 // numbers
	maxShift   = 14
	maxPowers  = 1 << 24 // bits in the table of powers behind the moments
)

// spanFrom is the span that starts at first, with its cheapest block width and its cost.
// Only speed depends on these estimates: the error bounds are found as the sums are made.
func (s *sweep) spanFrom(first uint64) (best span, seconds float64) {
	n, growth := float64(first), 1.0
	if s.kernels != nil {
		growth = math.Exp2(min(1, spanGrowth/float64(s.K))) - 1
	}
	length := min(max(1, uint64(n*growth)), max(s.last/8, 256), maxSpan, s.last+1-first)
	best = span{first, first + length, 0}
	fresh, points := s.freshSeconds(n), float64(length)
	if s.kernels == nil {
		seconds = fresh + points*(0.3e-6+2*ballSeconds(s.gaussianBits(n)))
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
	if s.kernels != nil && width*max(4, float64(s.K)/4) > first { // y_b has a pole at 0
		return false
	}
	return 2*s.c*width*(end+width) <= maxGrowth
}

func (s *sweep) blocksSeconds(n, points float64, shift int) float64 {
	width, bits := math.Ldexp(1, shift), s.gaussianBits(n)
	// The j-th coefficient of exp(−c(n+wτ)²) is about (2cwn + w√(2cj))^j/j!.
	degree := 8.0
	for range 4 {
		rate := width * (2*s.c*n + math.Sqrt(2*s.c*degree)) * math.E / degree
		degree = math.Sqrt(degree * (2 + bits/max(1, -math.Log2(rate))))
	}
	if s.kernels != nil {
		bits += max(0, s.kernels[1].log2Lead(s.Job)-float64(s.K)*math.Log2(n))
		degree = max(degree, bits/math.Log2(n/width))
	}
	rowBits := degree * (degree*float64(shift)/2 + 48)
	if rowBits*width > maxPowers {
		return math.Inf(1)
	}
	functions, classes := float64(s.functions()), min(float64(s.Chi.Order()), width)
	expansion := mulSeconds(bits/2, bits/2) + (8+8*float64(len(s.kernels)))*addSeconds(bits/2)
	products := functions * classes * (mulSeconds(bits/2, degree*float64(shift)/3) + 2*addSeconds(bits))
	block := 2*ballSeconds(bits) + degree*(expansion+products)
	powers := width * degree * addSeconds(degree*float64(shift)/2)
	return math.Ceil(points/width)*block + points*(5e-9+addSeconds(rowBits)) + powers
}

// freshSeconds is the cost of starting a span at n.
func (s *sweep) freshSeconds(n float64) float64 {
	seconds := 6 * math.Log2(n+1) * ballSeconds(s.gaussianBits(n))
	if s.kernels != nil {
		x, k, scale := s.c*n*n, float64(s.K), float64(s.scale)
		terms := k/2 + 2*x + scale/max(2, math.Log2(scale/(x+1)))
		seconds += terms*2.5*ballSeconds(scale+s.kernels[0].excess(s.Job, n)) +
			k/2*2*ballSeconds(scale+s.kernels[1].excess(s.Job, n))
	}
	return seconds
}

// seconds estimates the sweep from a few sample spans in each octave of n.
func (s *sweep) seconds() float64 {
	seconds := (30 + 2*math.Sqrt(float64(s.scale))) * ballSeconds(float64(s.scale))
	for first := uint64(1); first <= s.last; {
		sample, cost := s.spanFrom(first)
		next := min(max(sample.end, first+first/3), s.last+1)
		seconds += cost * float64(next-first) / float64(sample.end-first)
		first = next
	}
	return seconds
}
