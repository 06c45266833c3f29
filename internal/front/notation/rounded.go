package notation

import (
	"bytes"
	"math"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/decimal"
)

// MaxDigits is the most significant digits that a Format may ask for.
const MaxDigits = decimal.MaxDigits

// appendRounded appends num/den (den nil for 1) rounded to n significant digits, a tie to the even
// one. The text is that of decimal.FromFraction, which is slower for the short values of a table.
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
	return decimal.AppendDigits(dst, digits, exponent)
}

// roundedDigits gives n digits d with num/den ≈ d[0].d[1:] × 10^exponent, for positive num and den.
func roundedDigits(num, den *big.Int, n int) (digits []byte, exponent int) {
	leading := scaledDigits
	if den.IsUint64() && num.BitLen() < 4*n+1024 { // the integer part is not much longer than what is wanted
		leading = dividedDigits
	}
	digits, exponent, beyondTie := leading(num, den, n)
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

// scaledDigits gives more than n leading digits of num/den, the exponent of the first, and whether
// any but zeros follow. It divides once, with a power of ten put in.
func scaledDigits(num, den *big.Int, n int) (digits []byte, exponent int, inexact bool) {
	// num/den > 2^(difference of lengths − 1), so the quotient below has over n digits.
	low := int(math.Floor(float64(num.BitLen()-den.BitLen()-1)*math.Log10(2))) - 1
	shift := n - low
	if shift >= 0 {
		num = bigmath.Mul(new(big.Int), num, decimal.PowerOfTen(shift))
	} else {
		den = bigmath.Mul(new(big.Int), den, decimal.PowerOfTen(-shift))
	}
	quotient, remainder := bigmath.QuoRem(num, den)
	digits = bigmath.AppendDecimal(nil, quotient)
	return digits, len(digits) - 1 - shift, remainder.Sign() != 0
}

// dividedDigits is scaledDigits for a den of one word, by long division as taught at school: each
// further 16 digits cost one division of words.
func dividedDigits(num, den *big.Int, n int) (digits []byte, exponent int, inexact bool) {
	whole, rest := new(big.Int).QuoRem(num, den, new(big.Int))
	digits = bigmath.AppendDecimal(make([]byte, 0, n+64), whole)
	point := len(digits)
	// As den < 10^20, at most 20 of the digits are leading zeros.
	remainder, divisor := rest.Uint64(), den.Uint64()
	for len(digits) <= n+20 {
		high, low := bits.Mul64(remainder, 1e16)
		low, remainder = bits.Div64(high, low, divisor)
		digits = bigmath.AppendEight(bigmath.AppendEight(digits, low/1e8), low%1e8)
	}
	significant := bytes.TrimLeft(digits, "0")
	return significant, point - 1 - (len(digits) - len(significant)), remainder != 0
}
