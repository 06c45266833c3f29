package forms

import (
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/num/residue"
)

// A program is a list of factored terms, arranged so that every ring runs through it without a
// branch. A term is one value of s, with n = (m − s²)/N. Its f_r(n) is the product of
//
//   - its main entry in the dictionary, for the power of 2 in n and as many small primes as fit,
//   - further entries, for the other primes up to the dictionary's bound and for higher powers,
//   - and 1 + χ(p)·p^r for each larger prime.
type program struct {
	dictionary dictionary
	batchLen   int // a power of 2, from minBatchLen to maxBatchLen
	batches    []batch
	// Each batch's list of large primes opens with one for each term in turn, or 0 if the term has none.
	onePrimeEach bool

	gaps    []uint64       // for each term, m − s²
	main    []uint32       // for each term, its main entry
	further []residue.Pair // the further entries, each with its term's place in the batch
	primes  []uint64       // the large primes,
	places  []uint32       // and their terms' places in the batch
}

const minBatchLen, maxBatchLen = 16, 128

var programs = sync.Pool{New: func() any { return new(program) }}

// A span is a range of one of a program's lists.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

func within[T uint32 | uint64 | residue.Pair](list []T, s span) []T { return list[s.from:s.to] }

// A batch is a few terms of one row, whose running values fit the first-level cache.
type batch struct {
	row     int
	m       uint64
	terms   span // of gaps and main
	further span
	large   span // of primes and places
}

// A layout is the sizes that suit a sum.
type layout struct {
	batchLen int
	bound    int // of the dictionary
}

// reset empties the program and its dictionary.
func (p *program) reset(function Function, weighted bool, l layout) {
	p.batchLen, p.onePrimeEach = l.batchLen, weighted
	p.dictionary.reset(function, weighted, l.bound)
	p.clearTerms()
}

func (p *program) clearTerms() {
	p.batches, p.gaps, p.main, p.further, p.primes, p.places = p.batches[:0], p.gaps[:0], p.main[:0], p.further[:0], p.primes[:0], p.places[:0]
}

// extend lengthens a list by n elements, whose contents are arbitrary, and returns them.
func extend[T uint32 | uint64 | residue.Pair | batch](list *[]T, n int) []T {
	from := len(*list)
	*list = slices.Grow(*list, n)[:from+n]
	return (*list)[from:]
}

// A workspace is the memory that running a program needs.
type workspace struct {
	entries                  entries
	power, ratio, scratch    []residue.Vec
	h, t, intercept, factors []residue.Vec
	lanes                    []residue.Vec // for Brackets.across, and the f_r(n) of moments
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// sized returns n Vecs of a buffer, whose contents are arbitrary.
func sized(buffer *[]residue.Vec, n int) []residue.Vec {
	if len(*buffer) < n {
		*buffer = residue.MakeVecs(n + min(n/4, 1<<12))
	}
	return (*buffer)[:n]
}
