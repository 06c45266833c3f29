package route

import (
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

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
func (s Span) Rows() float64 { return arith.FundamentalDensity * float64(s.Width()) }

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

// A Sieve lists fundamental discriminants, and keeps its memory between calls.
type Sieve struct {
	marks []uint8
	list  []arith.Discriminant
}

// Fundamentals lists those of a span, rising, until the next call. The odd primes must reach √High.
func (v *Sieve) Fundamentals(s Span, oddPrimes []uint32) []arith.Discriminant {
	least, width := s.At(0), int(s.Width())
	v.marks, v.list = slices.Grow(v.marks[:0], width), slices.Grow(v.list[:0], width*3/8+8)
	marks, list := v.marks[:width], v.list[:width*3/8+8]
	arith.MarkFundamental(marks, least, oddPrimes)
	count := 0
	for i, mark := range marks {
		list[count] = least + arith.Discriminant(i)
		count += int(mark)
	}
	return list[:count]
}
