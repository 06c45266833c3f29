package sums

import (
	"slices"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
)

// Classes is a set of classes modulo 16, with a bit for each.
type Classes uint16

// Has reports whether m is in one of the classes.
func (c Classes) Has(m uint64) bool { return c>>(m%16)&1 != 0 }

// Separate plans the bracket sums S_1, S_2, … of the base family, each by itself, at every m of some
// classes. At a square m they include s = ±√m, so they are the coefficients of cusp forms. The caller
// combines them, and checks the result.
//
// S_j alone takes j + 1 planes, so all of them take half as many as that number of combinations would.
type Separate struct{ summation }

// NewSeparate takes a weight with at least two columns, and classes in which (−1)^k·m is 0 or 1
// modulo 4. No m exceeds last. The sums at m ≤ high will be taken modulo primeCount(high) primes.
func NewSeparate(kernel job.Kernel, k arith.Weight, classes Classes, last uint64, limits Limits, primeCount func(high uint64) int) *Separate {
	period := transformPeriod
	if !k.Odd() && last <= maxShortPeriod && classes == (classes&15)*0x1111 { // odd k would need half as much memory again
		period = shortPeriod
	}
	return &Separate{summation{
		kernel: kernel, limits: limits, k: k, shape: forms.BaseFamily(k).Shape(k), primeCount: primeCount, separate: true,
		folds: newFolds(k, period, func(class, _ int) bool { return classes.Has(uint64(class)) }),
	}}
}

// A SeparatePlan is one piece of the separate sums.
type SeparatePlan struct {
	route.Span
	job.Cost // of the residues, without reading them
	Name     route.Name
	Primes   int // how many Run needs
	layout   layout
}

// ByAdditions plans the head of a span, or reports false if the route does not apply or does not fit.
// The span's K only gives its direction.
func (s *Separate) ByAdditions(rest route.Span) (SeparatePlan, bool) {
	return separatePlan(s.byAdditions(rest))
}

// ByTransforms is likewise.
func (s *Separate) ByTransforms(rest route.Span) (SeparatePlan, bool) {
	return separatePlan(s.byTransforms(rest))
}

func separatePlan(l layout, ok bool) (SeparatePlan, bool) {
	if !ok {
		return SeparatePlan{}, false
	}
	return SeparatePlan{l.Span, job.Cost{Seconds: l.seconds(), Bytes: l.bytes()}, l.name(), l.primes, l}, true
}

// Run finds the sums modulo primes of the sequence ntt.Prime. They are valid until the arena is used again.
func (plan SeparatePlan) Run(j job.Job, arena *route.Arena, primes []uint64) (Residues, error) {
	p, passes := plan.layout.newPiece(arena, j.Threads), 0
	for _, prime := range primes {
		ring := residue.NewUniform(j.Kernel, prime)
		all, err := p.newPass(j, ring, slices.Repeat([]residue.Vec{ring.One()}, p.shape.Columns))
		if err != nil {
			return Residues{}, err
		}
		all.constants = forms.ConstantTerms(j, ring.Ring, p.shape)
		for column := 1; column < p.shape.Columns; column++ {
			share := float64(column+1) / (p.meanPlanes() * float64(p.passes()))
			if err := all.only(column).sum(j.Part(share), p.sums.from(passes)); err != nil {
				return Residues{}, err
			}
			passes++
		}
	}
	return Residues{p}, nil
}

// Residues is the separate sums of a piece. Several goroutines may read it at once.
type Residues struct{ piece *piece }

// Read sets dst to S_1, S_2, … at m modulo the first prime, then modulo the second, and so on, as far
// as its length goes.
func (r Residues) Read(dst []uint64, m uint64) {
	sums := &r.piece.sums
	at, planeLen := r.piece.place(m), sums.streams*sums.stride
	for i := range dst {
		dst[i] = sums.words[at+i*planeLen]
	}
}

// Fetch speeds up the reading of a short part of the piece. Store the result anywhere: it only keeps
// the loads from being optimized away.
func (r Residues) Fetch(part route.Span) uint64 { return r.piece.fetch(part) }
