package sums

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// The Euler factors of the primes below firstOmitted depend only on |D| modulo these.
const (
	moduliA, moduliB, moduliC = 8 * 3 * 5 * 7, 11 * 13, 17 * 19
	firstOmitted              = 23
	// roundingError is far above the (3k + 100)·2^−53 that the floating point below can lose.
	roundingError = 1e-11
)

// An eulerCheck is apart from package euler on purpose: it takes a few floating-point products for a
// value. It tests values at one weight 2 ≤ k ≤ 1000 against the functional equation
//
//	L(χ_D, 1−k) = (−1)^⌊k/2⌋ · 2(k−1)!/(2π)^k · |D|^(k−1/2) / Π_p (1 − χ_D(p)·p^−k).
//
// A value rebuilt with a spare prime is some 2^50 times too large if any residue is wrong, so the
// same test is the check by that prime.
type eulerCheck struct {
	k         arith.Weight
	mantissa  float64 // of the factor without D
	exponent  int
	tolerance float64
	a         [moduliA]float64
	b         [moduliB]float64
	c         [moduliC]float64
}

func newEulerCheck(k arith.Weight) *eulerCheck {
	e, weight := &eulerCheck{k: k, mantissa: 1 / math.Pi}, float64(k)
	for n := 1.0; n < weight; n++ {
		var shift int
		e.mantissa, shift = math.Frexp(e.mantissa * n / (2 * math.Pi))
		e.exponent += shift
	}
	if k&2 != 0 {
		e.mantissa = -e.mantissa
	}
	// The omitted factors multiply to 1 + Σ ±n^−k over some odd n ≥ firstOmitted.
	e.tolerance = math.Pow(firstOmitted, -weight)*(1+firstOmitted/(2*(weight-1))) + roundingError
	fill := func(factors []float64, primes ...uint64) {
		for m := range factors {
			factors[m] = 1
		}
		for _, p := range primes {
			period, term := max(p, 8*(1-p&1)), math.Pow(float64(p), -weight)
			for class := range period {
				factor := 1 - term*float64(route.Span{K: k}.Discriminant(class).Chi(p))
				for m := class; m < uint64(len(factors)); m += period {
					factors[m] *= factor
				}
			}
		}
	}
	fill(e.a[:], 2, 3, 5, 7)
	fill(e.b[:], 11, 13)
	fill(e.c[:], 17, 19)
	return e
}

func (e *eulerCheck) verify(d arith.Discriminant, value *big.Int) error {
	if math.Abs(e.ratio(d.Abs(), value)-1) <= e.tolerance {
		return nil
	}
	return fault.Check("the table's value at D = %d, k = %d contradicts its Euler product or its spare prime; please report this", d, e.k)
}

// ratio is the value over its approximation, or 0 if their sizes are far apart.
func (e *eulerCheck) ratio(m uint64, value *big.Int) float64 {
	words := value.Bits()
	if len(words) == 0 {
		return 0
	}
	// Words are converted as signed numbers, which takes no branch.
	last := words[len(words)-1]
	top := 2*float64(int64(last>>1)) + float64(int64(last&1))
	if len(words) > 1 {
		top += float64(int64(words[len(words)-2]>>1)) * 0x1p-63
	}
	// m = base·2^size with 1 ≤ base < 2, so that base^k is in range.
	size := bits.Len64(m) - 1
	base := float64(int64(m)) * powerOfTwo(-size)
	power := base
	for bit := bits.Len(uint(e.k)) - 2; bit >= 0; bit-- {
		power *= power
		if e.k>>bit&1 == 1 {
			power *= base
		}
	}
	shift := 64*(len(words)-1) - e.exponent - size*int(e.k)
	if shift < -1000 || shift > 1020 {
		return 0
	}
	factors := e.a[m%moduliA] * e.b[m%moduliB] * e.c[m%moduliC]
	return powerOfTwo(shift) / (power * e.mantissa) * top * float64(value.Sign()) * factors * math.Sqrt(float64(int64(m)))
}

func powerOfTwo(n int) float64 { return math.Float64frombits(uint64(1023+n) << 52) }
