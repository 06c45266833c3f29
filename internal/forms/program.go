package forms

import "github.com/quadl/quadl/internal/num/residue"

// A program is a list of factored terms, arranged so that every ring runs it without a branch.
// Each f_r(n) is a product of table entries and of factors 1 ± p^r for primes too large to table.
type program struct {
	shape    Shape
	table    table
	batchLen int // a power of 2, at most maxBatchLen
	batches  []batch

	gaps   []uint64       // for each term, m − s² = N·n
	last   []uint32       // for each term, one of its table entries
	pairs  []residue.Pair // further entries, each with its term's place in the batch
	primes []uint64       // the large primes,
	places []uint32       // and their terms' places in the batch
}

// maxBatchLen terms keep their running values in the first-level cache.
const maxBatchLen = 128

// A span is a range of one of a program's lists.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

// A batch is a few terms of one row.
type batch struct {
	row     int
	m       uint64
	hasZero bool // the first term is s = 0, which has no partner −s
	terms   span // of gaps and last
	others  span // of pairs
	second  span // of pairs: the factors 2^(v·r)·χ4(n′) that turn σ¹ into σ²
	large   span // of primes and places
	plus    int  // so many large primes give 1 + p^r, and the rest 1 − p^r
}

// reset empties the program, to take about the given number of terms.
func (p *program) reset(shape Shape, terms int) {
	p.shape, p.batchLen = shape, maxBatchLen
	p.batches, p.gaps, p.last, p.pairs, p.primes, p.places = p.batches[:0], p.gaps[:0], p.last[:0], p.pairs[:0], p.primes[:0], p.places[:0]
	brackets := shape.Brackets()
	if brackets > 200 {
		p.batchLen /= 2
	}
	// An entry must be used a few times to pay, and about a quarter of the numbers up to the bound
	// get one: the table should stay in the second-level cache, and for huge k at least be small.
	// Set with BenchmarkSums.
	bound := min(max(24000/brackets, 192), 512, max(192000/brackets, 16))
	p.table.reset(shape.Function != Sigma, max(min(terms/4, bound), 3))
}
