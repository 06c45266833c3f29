package forms

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/num/sieve"
)

// Work counts the operations of a sum, for estimates of its time and memory.
type Work struct {
	Terms, Primes   float64 // the values of s, and the primes of their sieve
	Products, Calls float64 // in each ring: products of two Vecs, and calls of a kernel's loop

	shape    Shape
	m        uint64
	passes   int
	weighted bool
	moments  int // in a ring
}

// About so many further entries go with each term. The figure hardly depends on n or the bound.
const furtherPerTerm = 0.75

// WeightedWork is that of Sums with Weighted brackets.
func (s Shape) WeightedWork(m uint64) Work {
	w, large, bound := s.work(m, s.Brackets(), true)
	if s.fitsWords() { // compiling is a third of the work on a term, and k = 3 spends as much on its words
		w.Terms, w.Products, w.Calls = w.Terms*float64(s.K)/3, 0, 0
		return w
	}
	passes := float64(w.passes)
	others := otherLargePrimes(large) // each term has a place for one large prime
	start := (1 + others) * (2.5 + s.powerProducts())
	// A step of Clenshaw's method counts as 3.75 products, but the first and last steps are shorter.
	steps := max(3.75*passes-3.5, 0.5) + passes*(2*others+furtherPerTerm)
	w.Products += w.Terms * (start + steps + min(passes-1, 2))
	w.Calls += math.Ceil(w.Terms/float64(bound.batchLen)) * (3*passes + 10)
	return w
}

// ColumnsWork is that of Sums with a column for each bracket sum.
func (s Shape) ColumnsWork(m uint64) Work {
	w, large, bound := s.work(m, s.Brackets(), false)
	passes := float64(w.passes)
	perPass := 3 + 2*large + furtherPerTerm + float64(s.columnsPerBracket())/2
	w.Products += w.Terms * (large*(2+s.powerProducts()) + passes*perPass - 1)
	w.Calls += math.Ceil(w.Terms/float64(bound.batchLen)) * (5*passes + 10)
	return w
}

// ModuloWork is that of SumsModulo.
func (s Shape) ModuloWork(m uint64) Work {
	w, large, bound := s.work(m, (s.Brackets()+lanes-1)/lanes, false)
	passes, brackets := float64(w.passes), float64(s.Brackets())
	start := large * (2 + (12+s.powerProducts())/lanes)
	w.Products += w.Terms * (start + 2.25*brackets/lanes + passes*(1+2*large+furtherPerTerm+float64(s.columnsPerBracket())/2))
	w.Calls += math.Ceil(w.Terms/float64(bound.batchLen))*(brackets+5*passes+20) + 8*brackets
	return w
}

// A term of a product of matrices, with its share of the reductions, counts as so many products.
const productsPerMoment = 0.6

// MomentsWork is that of Sums in a ring from NewMoments.
func MomentsWork(shapes []Shape, m uint64) Work {
	s := newStaircase(shapes)
	w, large, bound := s.shape.work(m, len(s.powers), false)
	w.moments = s.starts[s.shape.Columns]
	passes, powers, others := float64(w.passes), float64(slices.Max(s.powers)), otherLargePrimes(large)
	perPass := 1 + 2*others + furtherPerTerm + float64(s.shape.columnsPerBracket())
	w.Products += w.Terms * ((1+others)*(2.5+s.shape.powerProducts()) + passes*perPass + powers + productsPerMoment*float64(w.moments+s.shape.Columns))
	w.Calls += math.Ceil(w.Terms/float64(bound.batchLen)) * (5*passes + powers + 10)
	return w
}

// RowBytes is the memory of one ring's moments.
func (w Work) RowBytes() float64 { return vecBytes * float64(w.moments) }

// otherLargePrimes is the mean number of a term's large primes beyond its first, where it has so many in
// all. It has none with the chance ρ(u) ≈ u^−u (Dickman).
func otherLargePrimes(large float64) float64 { return large - 1 + math.Exp(-large*math.Exp(large)) }

// powerProducts is about how many products the first power of a prime takes.
func (s Shape) powerProducts() float64 { return 1.5 * math.Log2(float64(max(s.leastExponent(), 1))) }

// work counts the sieve and the dictionary, and returns the mean number of large primes in a term.
func (s Shape) work(m uint64, passes int, weighted bool) (w Work, large float64, l layout) {
	seq := s.sequence(m)
	w = Work{Terms: float64(seq.Len), Primes: seq.Primes(), shape: s, m: m, passes: passes, weighted: weighted}
	plan, builds := planSums(passes, weighted, seq, 1, 1), float64(seq.Blocks())
	if plan.lasting {
		builds = 1
	}
	w.Products, w.Calls = builds*float64(passes*(plan.bound+16)), builds*float64(4*passes+10)
	// By Mertens's theorem n has about log log n − log log bound primes above the bound.
	return w, max(math.Log(math.Log(float64(m/s.N+16))/math.Log(float64(plan.bound))), 0), plan.layout
}

// Bytes is about the memory that the sum holds, in so many rings and on so many threads.
func (w Work) Bytes(rings, threads int) float64 {
	const programBytes, compilerBytes = 256 << 10, 1 << 20
	if w.Terms <= sieve.BlockLen && w.passes*rings <= 16 { // a batch asks this of every small value
		return 2 * compilerBytes
	}
	seq := w.shape.sequence(w.m)
	plan := planSums(w.passes, w.weighted, seq, rings, threads)
	vecs, programs, busy := w.passes*plan.entries(), 0, min(threads, seq.Blocks())
	if plan.lasting {
		vecs *= rings
	}
	if !w.weighted { // the polynomials, before and after they are transposed
		vecs += 2 * w.passes * plan.batchLen
	}
	if plan.shared {
		programs, busy = seq.Blocks(), min(threads, seq.Blocks()*rings)
	}
	return seq.Bytes(threads) + float64(programs*programBytes+busy*(programBytes+compilerBytes+vecs*vecBytes))
}
