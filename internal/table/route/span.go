package route

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// Density is the share of fundamental discriminants among the integers of one sign.
const Density = 3 / (math.Pi * math.Pi)

// A Span is the integers D of the sign (−1)^K with Low ≤ |D| ≤ High, where Low ≥ 1. It is ordered by
// D, so for odd K it starts at −High.
type Span struct {
	K         arith.Weight
	Low, High uint64
}

// Empty reports whether the span has no integer.
func (s Span) Empty() bool { return s.Low > s.High }

// Width is the number of its integers.
func (s Span) Width() uint64 { return max(s.High+1, s.Low) - s.Low }

// Rows is about the number of its fundamental D.
func (s Span) Rows() float64 { return Density * float64(s.Width()) }

// Discriminant is the D with |D| = m.
func (s Span) Discriminant(m uint64) arith.Discriminant {
	if s.K.Odd() {
		return -arith.Discriminant(m)
	}
	return arith.Discriminant(m)
}

// At is the i-th integer.
func (s Span) At(i uint64) arith.Discriminant {
	if s.K.Odd() {
		return s.Discriminant(s.High - i)
	}
	return s.Discriminant(s.Low + i)
}

// Head is the first n integers, or all there are.
func (s Span) Head(n uint64) Span {
	n = min(n, s.Width())
	if s.K.Odd() {
		s.Low = s.High + 1 - n
	} else {
		s.High = s.Low + n - 1
	}
	return s
}

// After is what follows the head.
func (s Span) After(n uint64) Span {
	n = min(n, s.Width())
	if s.K.Odd() {
		s.High -= n
	} else {
		s.Low += n
	}
	return s
}

// Census is the number of fundamental D, which is exact if they are few, and a typical one.
func (s Span) Census() (count float64, sample arith.Discriminant) {
	if s.Width() > 64 {
		for i := s.Width() / 2; i < s.Width(); i++ {
			if d := s.At(i); d.IsFundamental() {
				return s.Rows(), d
			}
		}
	}
	for i := range s.Width() {
		if d := s.At(i); d.IsFundamental() {
			count, sample = count+1, d
		}
	}
	return count, sample
}

// FundamentalAtTwo reports whether D is 1 mod 4, or 8 or 12 mod 16.
func FundamentalAtTwo(d arith.Discriminant) bool { return d&3 == 1 || d&15 == 8 || d&15 == 12 }

// A Sieve lists fundamental discriminants, by striking out the multiples of odd squares.
type Sieve struct {
	struck []uint8
	list   []arith.Discriminant
}

// Fundamentals lists those of a span, rising, until the next call. The odd primes must reach √High.
func (v *Sieve) Fundamentals(s Span, oddPrimes []uint32) []arith.Discriminant {
	var fits [16]uint8
	for d := range arith.Discriminant(16) {
		if FundamentalAtTwo(d) {
			fits[d] = 1
		}
	}
	least, width := s.At(0), int(s.Width())
	v.struck, v.list = slices.Grow(v.struck[:0], width), slices.Grow(v.list[:0], width*3/8+8)
	struck, list := v.struck[:width], v.list[:width*3/8+8]
	clear(struck)
	for _, p := range oddPrimes {
		square := arith.Discriminant(p) * arith.Discriminant(p)
		if uint64(square) > s.High {
			break
		}
		i := -least % square
		for i += square & (i >> 63); int(i) < width; i += square {
			struck[i] = 1
		}
	}
	count := 0
	for i, mark := range struck {
		d := least + arith.Discriminant(i)
		list[count] = d
		count += int(fits[d&15] &^ mark)
	}
	return list[:count]
}
