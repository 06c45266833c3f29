package arith

import "math"

// FundamentalDensity is the share of fundamental discriminants among the integers of one sign.
const FundamentalDensity = 3 / (math.Pi * math.Pi)

// FundamentalAtTwo reports whether D is 1 mod 4, or 8 or 12 mod 16. Such a D is fundamental unless
// the square of an odd prime divides it.
func (d Discriminant) FundamentalAtTwo() bool { return d&3 == 1 || d&15 == 8 || d&15 == 12 }

// IsFundamental reports whether D is 1 or the discriminant of a quadratic field.
func (d Discriminant) IsFundamental() bool {
	if d&3 == 1 {
		return isSquarefree(d.Abs())
	}
	return d.FundamentalAtTwo() && isSquarefree(d.Abs()/4)
}

// MarkFundamental sets marks[i] to 1 if first + i is fundamental, and to 0 if not, by striking out
// the multiples of odd squares. The odd primes rise, and must reach the square root of every |D|.
func MarkFundamental[T ~uint8](marks []T, first Discriminant, oddPrimes []uint32) {
	const period = 16 // of FundamentalAtTwo
	for i := range min(period, len(marks)) {
		marks[i] = 0
		if (first + Discriminant(i)).FundamentalAtTwo() {
			marks[i] = 1
		}
	}
	for done := period; done < len(marks); done *= 2 {
		copy(marks[done:], marks[:done])
	}
	width := Discriminant(len(marks))
	largest := max(-first, first+width-1)
	for _, p := range oddPrimes {
		square := Discriminant(p) * Discriminant(p)
		if square > largest {
			break
		}
		i := -first % square
		for i += square & (i >> 63); i < width; i += square {
			marks[i] = 0
		}
	}
}
