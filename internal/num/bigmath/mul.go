// Package bigmath is what math/big lacks for numbers of up to millions of digits: subquadratic
// products, quotients, square roots, π and decimal output. It assumes 64-bit words.
package bigmath

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"

	"github.com/quadl/quadl/internal/job"
)

// Engine says how long products are made. The results do not depend on it.
type Engine uint8

// The engines. The package's plain functions use Fastest.
const (
	Fastest Engine = iota // a number-theoretic transform on AVX-512 IFMA, where there is one
	Scalar                // math/big and bigfft only
)

// The lengths of the shorter factor from which each method beats math/big (BenchmarkMul).
const (
	transformWords = 56
	fftWords       = 1800
)

func (e Engine) hasTransform() bool { return e == Fastest && job.Auto.Resolve() == job.IFMA }

// Mul sets z to x·y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int { return Fastest.Mul(z, x, y) }

// Mul sets z to x·y and returns z, which may be x or y.
func (e Engine) Mul(z, x, y *big.Int) *big.Int {
	shorter := min(len(x.Bits()), len(y.Bits()))
	if shorter >= transformWords && e.hasTransform() && transformMul(z, x, y) {
		return z
	}
	if shorter >= fftWords {
		return z.Set(bigfft.Mul(x, y))
	}
	return z.Mul(x, y)
}

// MulSeconds estimates the time of a product of two numbers of the given length.
func (e Engine) MulSeconds(bits float64) float64 {
	switch n := bits/64 + 1; {
	case n < transformWords:
		return 1e-9 * (15 + n*(3+0.42*n))
	case e.hasTransform():
		return 1e-9 * n * (20 + math.Sqrt(n)/32)
	case n < fftWords:
		return 1e-9 * 3 * math.Pow(n, 1.585) // Karatsuba
	default:
		return 1e-9 * 34 * math.Pow(n, 1.25)
	}
}

// Pow is x^n.
func Pow(x *big.Int, n uint64) *big.Int { return Fastest.Pow(x, n) }

// Pow is x^n.
func (e Engine) Pow(x *big.Int, n uint64) *big.Int {
	power, spare := big.NewInt(1), new(big.Int)
	for i := bits.Len64(n) - 1; i >= 0; i-- {
		power, spare = e.Mul(spare, power, power), power
		if n>>i&1 == 1 {
			power, spare = e.Mul(spare, power, x), power
		}
	}
	return power
}

// Factorial is n!.
func Factorial(n uint64) *big.Int { return Fastest.Factorial(n) }

// Factorial is n!.
func (e Engine) Factorial(n uint64) *big.Int {
	// The odd part of n! is the product over i of the odd numbers up to n/2^i.
	result, odds := big.NewInt(1), big.NewInt(1)
	for i := bits.Len64(n) - 1; i >= 0; i-- {
		e.Mul(odds, odds, e.oddProduct((n>>(i+1)+1)/2, (n>>i+1)/2))
		e.Mul(result, result, odds)
	}
	return result.Lsh(result, uint(n)-uint(bits.OnesCount64(n)))
}

// oddProduct is the product of 2j+1 over from ≤ j < to.
func (e Engine) oddProduct(from, to uint64) *big.Int {
	if to-from > 64 {
		middle := (from + to) / 2
		left := e.oddProduct(from, middle)
		return e.Mul(left, left, e.oddProduct(middle, to))
	}
	product, factor, word := big.NewInt(1), new(big.Int), uint64(1)
	for j := from; j < to; j++ {
		high, low := bits.Mul64(word, 2*j+1)
		if high != 0 {
			product.Mul(product, factor.SetUint64(word))
			low = 2*j + 1
		}
		word = low
	}
	return product.Mul(product, factor.SetUint64(word))
}

// Shift sets z to ⌊x·2^n⌋ and returns z.
func Shift(z, x *big.Int, n int) *big.Int {
	if n >= 0 {
		return z.Lsh(x, uint(n))
	}
	return z.Rsh(x, uint(-n))
}

// reserve gives z room for somewhat over n bits, and may discard its value. In a short process,
// touching fresh memory costs more than the arithmetic.
func reserve(z *big.Int, n int) {
	if words := n/64 + 4; cap(z.Bits()) < words {
		z.SetBits(make([]big.Word, 0, words+words/16))
	}
}

func setPowerOfTwo(z *big.Int, n int) *big.Int { return z.Lsh(z.SetUint64(1), uint(n)) }
