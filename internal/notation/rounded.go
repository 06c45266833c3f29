package notation

import (
	"math"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// MaxDigits is the most significant digits that a Format may ask for.
const MaxDigits = 1_000_000

// appendRounded appends num/den (den nil for 1) rounded to n significant digits, a tie to the even
// one. As with %g, the exponent is written if it is below −4 or at least n.
func appendRounded(dst []byte, num, den *big.Int, n int) []byte {
	switch num.Sign() {
	case 0:
		return append(dst, '0')
	case -1:
		dst = append(dst, '-')
	}
	if den == nil {
		den = big.NewInt(1)
	}
	digits, exponent := roundedDigits(new(big.Int).Abs(num), den, n)
	point := exponent + 1 // digits before the decimal point
	scientific := exponent < -4 || exponent >= n
	if scientific {
		point = 1
	}
	if point <= 0 {
		return append(append(dst, "0.000"[:2-point]...), digits...)
	}
	if dst = append(dst, digits[:point]...); point < n {
		dst = append(append(dst, '.'), digits[point:]...)
	}
	if scientific {
		dst = strconv.AppendInt(append(dst, 'e'), int64(exponent), 10)
	}
	return dst
}

// roundedDigits gives n digits d with num/den ≈ d[0].d[1:] × 10^exponent, for positive num and den.
func roundedDigits(num, den *big.Int, n int) (digits []byte, exponent int) {
	// num/den > 2^(difference of lengths − 1), so the quotient below has over n digits.
	low := int(math.Floor(float64(num.BitLen()-den.BitLen()-1)*math.Log10(2))) - 1
	shift := n - low
	if shift >= 0 {
		num = bigmath.Mul(new(big.Int), num, powerOfTen(shift))
	} else {
		den = bigmath.Mul(new(big.Int), den, powerOfTen(-shift))
	}
	quotient, remainder := bigmath.QuoRem(num, den)
	digits = bigmath.AppendDecimal(nil, quotient)
	exponent = len(digits) - 1 - shift

	beyondTie := remainder.Sign() != 0
	for _, digit := range digits[n+1:] {
		beyondTie = beyondTie || digit != '0'
	}
	up := digits[n] > '5' || digits[n] == '5' && (beyondTie || digits[n-1]&1 == 1)
	digits = digits[:n]
	for i := n - 1; up && i >= 0; i-- {
		if digits[i]++; digits[i] <= '9' {
			return digits, exponent
		}
		digits[i] = '0'
	}
	if up { // 9.99… became 10.0…
		digits[0] = '1'
		exponent++
	}
	return digits, exponent
}

func powerOfTen(n int) *big.Int { return bigmath.Pow(big.NewInt(10), uint64(n)) }
