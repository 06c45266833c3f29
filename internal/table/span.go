package table

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// A span is the D that fit k and have low ≤ |D| ≤ high, with low ≥ 1. It is ordered by D, so for odd
// k it starts at high.
type span struct {
	k         arith.Weight
	low, high uint64
}

func (s span) empty() bool { return s.low > s.high }

func (s span) width() uint64 { return max(s.high+1, s.low) - s.low }

// discriminant is the D with |D| = m.
func (s span) discriminant(m uint64) arith.Discriminant {
	if s.k.Odd() {
		return -arith.Discriminant(m)
	}
	return arith.Discriminant(m)
}

// at is the i-th integer of the span.
func (s span) at(i uint64) arith.Discriminant {
	if s.k.Odd() {
		return s.discriminant(s.high - i)
	}
	return s.discriminant(s.low + i)
}

// head is the first n integers, or all there are.
func (s span) head(n uint64) span {
	if n = min(n, s.width()); s.k.Odd() {
		s.low = s.high + 1 - n
	} else {
		s.high = s.low + n - 1
	}
	return s
}

// after is what follows the head.
func (s span) after(n uint64) span {
	if n = min(n, s.width()); s.k.Odd() {
		s.high -= n
	} else {
		s.low += n
	}
	return s
}

// fundamentals lists |D| − low for the fundamental D of the span, in order. The odd primes must
// reach √high.
func (s span) fundamentals(dst []uint32, oddPrimes []uint32) []uint32 {
	var classes [16]uint32
	for m := range uint64(16) {
		if d := s.discriminant(m); d&3 == 1 || d&15 == 8 || d&15 == 12 {
			classes[m] = 1
		}
	}
	struck := make([]uint8, s.width())
	for _, p := range oddPrimes {
		square := uint64(p) * uint64(p)
		if square > s.high {
			break
		}
		for i := (square - s.low%square) % square; i < uint64(len(struck)); i += square {
			struck[i] = 1
		}
	}
	dst = slices.Grow(dst[:0], len(struck)*3/8+8)[:len(struck)*3/8+8]
	count := uint32(0)
	for i, mark := range struck {
		dst[count] = uint32(i)
		count += classes[(s.low+uint64(i))%16] &^ uint32(mark)
	}
	if dst = dst[:count]; s.k.Odd() {
		slices.Reverse(dst)
	}
	return dst
}

// The cost by which shards are cut is weightCost(k)·(1.5·√|D| + outputCost) for each integer D. It
// is computed in integers, so that every machine cuts at the same places.
const outputCost = 1024

func weightCost(k arith.Weight) uint64 { return uint64(k+4) * uint64(k+4) << (k & 1) }

// sizeCost is the span's cost without the factor for k.
func (s span) sizeCost() *big.Int {
	upTo := func(m uint64) *big.Int {
		x := new(big.Int).SetUint64(m)
		cube := new(big.Int).Mul(x, x)
		return x.Add(cube.Sqrt(cube.Mul(cube, x)), x.Mul(x, big.NewInt(outputCost)))
	}
	cost := upTo(s.low + s.width() - 1)
	return cost.Sub(cost, upTo(s.low-1))
}

func (s span) cost() *big.Int {
	cost := s.sizeCost()
	return cost.Mul(cost, new(big.Int).SetUint64(weightCost(s.k)))
}

func (s span) roughCost() float64 {
	cost, _ := s.cost().Float64()
	return cost
}
