package forms

import (
	"slices"
	"unsafe"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// Modulo a single prime, the lanes of a Vec hold eight consecutive j in place of eight primes. The
// last j is in the last lane of the last pass, so the first pass may open with lanes that hold 0.
// The polynomials and the first powers, which go from one j to the next, are computed with eight
// terms in the lanes, and then transposed.

const lanes = residue.Lanes

// SumsModulo returns the row of bracket sums at index m modulo one prime above 2k.
func SumsModulo(j job.Job, shape Shape, m, p uint64) ([]uint64, error) {
	ring := residue.NewUniform(j.Kernel, p).Ring
	b, _ := NewBrackets(ring, shape)
	scale := b.scale
	b.across, b.passes = true, (shape.Brackets()+lanes-1)/lanes
	b.scale = slices.Repeat([]residue.Vec{ring.One()}, b.passes*shape.columnsPerBracket())
	rows, err := Sums(j, []*Brackets{b}, m)
	if err != nil {
		return nil, err
	}
	sums, perPass := make([]uint64, shape.Columns), shape.columnsPerBracket()
	for column := range sums {
		at := b.idleLanes() + shape.Bracket(column)
		sums[column] = ring.Get(ring.Times(rows[0][at/lanes*perPass+column%perPass], scale[column]))[at%lanes]
	}
	return sums, nil
}

func (b *Brackets) idleLanes() int { return lanes*b.passes - b.shape.Brackets() }

// loadAcross puts the residues of the words in consecutive lanes. Lanes beyond them are arbitrary.
func (b *Brackets) loadAcross(dst []residue.Vec, words []uint64) {
	copy(unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(dst))), lanes*len(dst)), words)
	b.ring.LoadLanes(dst)
}

// polynomialsAcross returns a row for each pass, with a Vec of 2·h_j for each term.
func (b *Brackets) polynomialsAcross(w *workspace, gaps []uint64, intercept []residue.Vec) []residue.Vec {
	n, idle := (len(gaps)+lanes-1)/lanes, b.idleLanes()
	t, byTerm, h := sized(&w.t, 2*n), sized(&w.lanes, (lanes*b.passes+1)*n), sized(&w.h, lanes*b.passes*n)
	b.loadAcross(t[:n], gaps)
	clear(byTerm[:idle*n])
	b.polynomials(byTerm[idle*n:], t, intercept)
	for pass := range b.passes {
		b.ring.Transpose(h[pass*lanes*n:][:lanes*n], byTerm[(1+pass*lanes)*n:], n)
	}
	return h
}

// startPowersAcross is startPowers, where the lanes' exponents fall by 2 and the ratio is p^16.
func (b *Brackets) startPowersAcross(w *workspace, primes []uint64) (power, ratio []residue.Vec) {
	ring, n := b.ring, (len(primes)+lanes-1)/lanes
	byPrime := sized(&w.factors, (lanes+1)*n)
	least, square := byPrime[(lanes-1)*n:][:n], byPrime[lanes*n:]
	b.loadAcross(least, primes)
	b.raise(w, least, square)
	for lane := lanes - 2; lane >= 0; lane-- {
		ring.Mul(byPrime[lane*n:][:n], byPrime[(lane+1)*n:], square)
	}
	for range 3 {
		ring.Mul(square, square, square)
	}
	power, ratio = sized(&w.power, lanes*n), sized(&w.ratio, lanes*n)
	ring.Transpose(power, byPrime, n)
	ring.Transpose(ratio, square, 0)
	power, ratio = power[:len(primes)], ratio[:len(primes)]
	if b.shape.Function != Sigma {
		ring.Twist(power, primes)
	}
	return power, ratio
}
