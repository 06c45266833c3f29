// Package decimal holds real numbers that are correctly rounded to a number of significant digits, and
// finds them from fractions and from discs. A tie goes to the even digit. The exponent is a machine
// integer, so a number of a billion digits takes no more room than any other.
package decimal

import (
	"math"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// The number of significant digits where none is asked for, and the most that may be.
const (
	DefaultDigits = 30
	MaxDigits     = 1_000_000
)

// Decimal is Significand·10^Exponent. The significand has the sign, and exactly as many digits as were
// asked for. A significand that is 0 or nil stands for exactly 0.
type Decimal struct {
	Significand *big.Int
	Exponent    int
}

// Zero is exactly 0.
func Zero() Decimal { return Decimal{Significand: new(big.Int)} }

// Sign is −1, 0 or 1.
func (x Decimal) Sign() int {
	if x.Significand == nil {
		return 0
	}
	return x.Significand.Sign()
}

func (x Decimal) String() string { return string(x.Append(nil)) }

// Float64 is the nearest float64, which is infinite for a number that is too large.
func (x Decimal) Float64() float64 {
	f, _ := strconv.ParseFloat(x.String(), 64)
	return f
}

// Append appends x with all its significant digits.
func (x Decimal) Append(dst []byte) []byte {
	if x.Sign() == 0 {
		return append(dst, '0')
	}
	var buffer [64]byte
	digits := buffer[:0]
	if x.Significand.IsInt64() {
		digits = strconv.AppendInt(digits, x.Significand.Int64(), 10)
	} else {
		digits = bigmath.AppendDecimal(digits, x.Significand)
	}
	if x.Sign() < 0 {
		dst, digits = append(dst, '-'), digits[1:]
	}
	return AppendDigits(dst, digits, x.Exponent+len(digits)-1)
}

// AppendDigits appends digits[0].digits[1:] × 10^exponent. As with %g, the exponent is written only if it
// is below −4, or at least the number of digits.
func AppendDigits(dst, digits []byte, exponent int) []byte {
	if -4 <= exponent && exponent < 0 {
		return append(append(dst, "0.000"[:1-exponent]...), digits...)
	}
	whole, scientific := exponent+1, exponent < 0 || exponent >= len(digits)
	if scientific {
		whole = 1
	}
	dst = append(dst, digits[:whole]...)
	if whole < len(digits) {
		dst = append(append(dst, '.'), digits[whole:]...)
	}
	if scientific {
		dst = strconv.AppendInt(append(dst, 'e'), int64(exponent), 10)
	}
	return dst
}

// FromFraction is num/den, for den > 0, rounded to so many digits.
func FromFraction(num, den *big.Int, digits int) Decimal {
	if num.Sign() == 0 {
		return Zero()
	}
	limit := PowerOfTen(digits)
	// |num/den| > 2^(difference of lengths − 1), so the first exponent tried is right or too low.
	for exponent := exponentAbove(float64(num.BitLen()-den.BitLen()-1), digits); ; exponent++ {
		above := bigmath.Mul(new(big.Int), new(big.Int).Abs(num), PowerOfTen(max(-exponent, 0)))
		below := bigmath.Mul(new(big.Int), den, PowerOfTen(max(exponent, 0)))
		nearest, rest := bigmath.QuoRem(above, below)
		if nearest.Cmp(limit) >= 0 {
			continue
		}
		side := rest.Lsh(rest, 1).Cmp(below)
		if side > 0 || side == 0 && nearest.Bit(0) == 1 {
			nearest.Add(nearest, big.NewInt(1))
		}
		return normalised(nearest, exponent, limit, num.Sign())
	}
}

// exponentAbove is the Exponent of a number just above 2^log2, or one less.
func exponentAbove(log2 float64, digits int) int {
	return int(math.Floor((log2-0.01)*(math.Ln2/math.Ln10))) + 1 - digits
}

// normalised is sign·nearest·10^exponent, for a nearest that may have been rounded up to limit = 10^digits.
func normalised(nearest *big.Int, exponent int, limit *big.Int, sign int) Decimal {
	if nearest.Cmp(limit) == 0 {
		nearest.Quo(nearest, big.NewInt(10))
		exponent++
	}
	if sign < 0 {
		nearest.Neg(nearest)
	}
	return Decimal{nearest, exponent}
}

// PowerOfTen is 10^n, for n ≥ 0.
func PowerOfTen(n int) *big.Int { return bigmath.Pow(big.NewInt(10), uint64(n)) }

// Bits is the length of a significand of so many digits.
func Bits(digits int) int { return int(float64(digits)*(math.Ln10/math.Ln2)) + 1 }
