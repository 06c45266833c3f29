package table

import (
	"math"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// maxShared is the greatest |D| of the shared routes: a shift must fit 31 bits.
const maxShared = 1 << 38

// The cost model, in seconds on one thread; BenchmarkShared sets it. Only the route depends on it.
const (
	density       = 3 / (math.Pi * math.Pi) // of the fundamental D of one sign
	perFactoring  = 15e-9                   // of an n
	perSieveStart = 3e-9                    // of a prime in a block
	perCopy       = 2e-9                    // of a residue into or out of a vector
	perWindow     = 3.5e-9                  // with AVX-512
	perWordTimes  = 1e-9
	perRow        = 120e-9
	perClassCheck = 2e-6
	perSingle     = 2e-6

	// A table whose first piece takes longer starts with a shorter one, if that is cheap.
	openingSeconds = 1
)

// limits bound the memory of the shared sums. Tests lower them to reach every seam.
type limits struct {
	sumBytes   int  // of a piece's sums and residues
	chunkBytes int  // of the tabled V_a and their factorizations
	entryBytes int  // of the divisor function at small numbers
	chunkRows  int  // keeps one stream of V_a in the second-level cache
	sumBits    int  // what a sum may hold before it is reduced
	always     bool // share wherever that is possible, whatever it costs
}

func defaultLimits() limits {
	return limits{sumBytes: 160 << 20, chunkBytes: 128 << 20, entryBytes: 64 << 20, chunkRows: 1 << 15, sumBits: 64}
}

type route int

const (
	singly route = iota
	sharedSums
	reducedForms
)

// A piece is a span with its route.
type piece struct {
	span
	route   route
	seconds float64 // 0 if the span has no fundamental D
	each    float64 // of one value, singly
}

// nextPiece is the head of a span that is not empty.
func (r *run) nextPiece(w *formula, rest span, opens bool) piece {
	p := r.choose(w, rest.head(r.pieceWidth(w, rest)))
	for opens && p.route == sharedSums && p.seconds > openingSeconds {
		short := r.choose(w, p.head(p.width()/8+1))
		if short.seconds > p.seconds/6 {
			break
		}
		p = short
	}
	if opens && p.route == sharedSums && p.seconds > 4*openingSeconds { // far from 0, any shared piece is slow
		if width := uint64(openingSeconds / (4 * density * p.each)); width > 0 {
			return r.singlePiece(p.head(width))
		}
	}
	return p
}

func (r *run) shares(w *formula, high uint64) bool {
	return r.Method == eval.Auto && !r.DoubleCheck &&
		w.k <= forms.MaxSolvedWeight && high <= maxShared &&
		(w.k == 1 || 16*w.shape.Columns*smallBound(high/w.shape.N) <= r.limits.entryBytes)
}

// pieceWidth is the most integers that the next piece may have.
func (r *run) pieceWidth(w *formula, rest span) uint64 {
	start := rest.at(0).Abs()
	switch {
	case !r.shares(w, start):
		return max(start/4, 1<<12)
	case w.k == 1:
		return classWidth(start) * uint64(32*r.threads)
	}
	// There is a sum for each plane and every third integer, and a residue for each prime and value.
	high := min(rest.high, start+uint64(r.limits.sumBytes))
	bytes := 8*float64(w.planes())/3 + density*float64(8*w.primeCount(high)+4) + 1
	// More than the first bound would save under a tenth of the time, and delay the output.
	return max(min(max(2048*arith.Isqrt(start), 1<<22), uint64(float64(r.limits.sumBytes)/bytes)), 1)
}

func (r *run) singlePiece(s span) piece {
	count, sample := s.census()
	if count == 0 {
		return piece{span: s}
	}
	each := perSingle + r.Cost(sample, s.k).Seconds
	return piece{s, singly, count * each, each}
}

// choose finds the cheapest route for a span.
func (r *run) choose(w *formula, s span) piece {
	p := r.singlePiece(s)
	if p.seconds == 0 || !r.shares(w, s.high) {
		return p
	}
	count, other := p.seconds/p.each, piece{span: s, route: sharedSums, each: p.each}
	if s.k == 1 {
		width := min(classWidth(s.high), s.width())
		other.route = reducedForms
		other.seconds = float64(s.width())/float64(width)*classno.RangeSeconds(s.high, width) + count*perClassCheck
	} else if other.seconds = r.sharedSeconds(w, s); w.alone != 0 {
		other.seconds += 2 * p.each
	}
	if w.alone != 0 { // single values are summed modulo one prime too
		p.each = perSingle + p.each/math.Ceil(float64(exactPrimes(s.k, s.high))/residue.Lanes)
		p.seconds = count * p.each
	}
	if other.seconds < p.seconds || r.limits.always {
		return other
	}
	return p
}

// census is about how many fundamental D the span has, exactly if they are few, and a typical one.
func (s span) census() (count float64, sample arith.Discriminant) {
	if s.width() > 64 {
		for i := s.width() / 2; i < s.width(); i++ {
			if d := s.at(i); d.IsFundamental() {
				return density * float64(s.width()), d
			}
		}
	}
	for i := range s.width() {
		if d := s.at(i); d.IsFundamental() {
			count, sample = count+1, d
		}
	}
	return count, sample
}

// sharedSeconds estimates the shared sums of a span.
func (r *run) sharedSeconds(w *formula, s span) float64 {
	kernel := r.Kernel
	perTimes := [...]float64{job.IFMA: 0.17e-9, job.AVX2: 0.3e-9, job.Portable: 1.5e-9}
	product := perTimes[kernel] // in one lane
	if w.wide() {
		product = perTimes[job.Portable]
	}
	primes, columns, level := float64(w.primeCount(s.high)), float64(w.shape.Columns), float64(w.shape.N)
	low, high := float64(s.low), float64(s.high)
	values, size := density*float64(s.width()), (high+minBlockRows*period)/level
	entries := size * float64(w.streams()) * level / period

	factoring := size * (perFactoring + perSieveStart*math.Sqrt(size)/math.Log(size)*level/(maxBlockRows*period))
	chunks := math.Ceil(high / period / float64(r.chunkRows(w)))
	if chunks > 1 {
		factoring *= primes
	}
	tabling := entries*((2+2*columns)*perCopy+(columns*(columns+4)+1.5*math.Log2(float64(w.k)))*product) +
		columns*(columns*20+float64(smallBound(uint64(size)))*8)*perWordTimes
	// Each s meets a third of the integers above s², and for even k half of those.
	terms := (math.Sqrt(low) + math.Sqrt(high)) / 2 * (float64(s.width()) + window*period) / 3 / math.Sqrt(level)
	visits := chunks * (float64(s.width())/3/window + sumClasses) * 16 / math.Sqrt(level)
	adding := (terms/window*[...]float64{job.IFMA: 1, job.AVX2: 1.3, job.Portable: 4}[kernel] + 3*visits) * perWindow
	seconds := 100e-6 + factoring + primes*(20e-6+tabling+float64(w.planes())*(adding+2*values*perWordTimes)) +
		values*(perRow+2*primes*primes*perWordTimes)
	if w.coefficients == nil {
		seconds += sturm.SolveCost(w.k, w.family).Seconds
	}
	return seconds
}

// estimate is the time of a part on one thread. It samples long ranges of D and of k.
func (r *run) estimate(p part) (seconds float64) {
	stride := (p.last.k-p.first.k)/64 | 1 // odd, to meet both signs
	for k := p.first.k + stride/2; k <= p.last.k; k += stride {
		w, rest := r.newFormula(k), p.span(k)
		for least := rest.width() / 16; !rest.empty(); {
			next := r.nextPiece(w, rest, false)
			stretch := rest.head(max(next.width(), least))
			if stretch.width() > next.width() {
				next = r.nextPiece(w, stretch.after((stretch.width()-next.width())/2), false)
			}
			seconds += float64(stride) * next.seconds * float64(stretch.width()) / float64(next.width())
			rest = rest.after(stretch.width())
		}
	}
	return seconds
}
