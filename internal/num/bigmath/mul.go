// Package bigmath is what math/big lacks for numbers of up to millions of digits: subquadratic
// products, quotients, square roots, π and decimal output. A product of n words takes time
// M(n) = O(n log n), by package ntt. Quotients and roots take O(M(n)), by Newton's iteration. π, n! and
// decimal digits take O(M(n) log n), by splitting in halves. The Euler product of the paper's Section 3
// is the main user. Words must have 64 bits.
package bigmath

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ntt"
)

// An Engine is the kernel and the threads for long arithmetic. No result depends on it. The zero Engine, which the
// package's plain functions use, has one thread and the DefaultKernel.
type Engine struct {
	Kernel  job.Kernel // Auto, or one that runs here
	Threads int
	// Until, if not nil, cancels Factorial, Rounder.Pow, QuoRem and the longest products. They then
	// return nonsense, so the caller must check Until.Err before it uses a result.
	Until context.Context
}

func (e Engine) stopped() bool { return e.Until != nil && e.Until.Err() != nil }

// Fastest and Scalar are the engines of the fastest kernel allowed and of the portable one.
var Fastest, Scalar = Engine{}, Engine{Kernel: job.Portable}

// For is the Engine with a job's kernel and threads.
func For(j job.Job) Engine { return Engine{Kernel: j.Kernel, Threads: j.Threads} }

// transformWords is the length of the shorter factor from which the transform beats math/big
// (BenchmarkMul).
func (e Engine) transformWords() int {
	switch e.kernel() {
	case job.IFMA:
		return leastTransformWords
	case job.Portable:
		return 2500
	}
	return 104
}

const leastTransformWords = 56

// Mul sets z to x·y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int { return Engine{}.Mul(z, x, y) }

// Mul sets z to x·y and returns z, which may be x or y.
func (e Engine) Mul(z, x, y *big.Int) *big.Int {
	a, b := x.Bits(), y.Bits()
	if len(a) < len(b) {
		x, y, a, b = y, x, b, a
	}
	switch {
	case len(b) < leastTransformWords || len(b) < e.transformWords():
		return z.Mul(x, y)
	case len(b) > ntt.MaxIntegerWords:
		return e.mulByHalves(z, x, y)
	}
	negative := x.Sign() != y.Sign()
	reserve(z, 64*(len(a)+len(b)))
	product := z.Bits()[:len(a)+len(b)]
	ntt.Integers(e.kernel(), max(e.Threads, 1), product, a, b)
	z.SetBits(product)
	if negative {
		z.Neg(z)
	}
	return z
}

// mulByHalves is Mul by the two halves of y.
func (e Engine) mulByHalves(z, x, y *big.Int) *big.Int {
	if e.stopped() {
		return z.SetInt64(1) // not 0, which could reach a divisor
	}
	half := uint(y.BitLen() / 2)
	high := new(big.Int).Rsh(y, half)
	low := new(big.Int).Lsh(high, half)
	e.Mul(low, x, low.Sub(y, low))
	return z.Add(high.Lsh(e.Mul(high, x, high), half), low)
}

// A Multiplier is a positive number by which many others, of a bounded length, are multiplied.
type Multiplier struct {
	value      *big.Int
	otherWords int // that bound
	prepared   atomic.Pointer[ntt.Factor]
}

// NewMultiplier takes a value that will not change, and a bound on the bits of the other factors.
func NewMultiplier(value *big.Int, otherBits int) *Multiplier {
	return &Multiplier{value: value, otherWords: otherBits/64 + 1}
}

// Times is x·m, for x ≥ 0 within that bound.
func (m *Multiplier) Times(x *big.Int) *big.Int { return Engine{}.mulBy(new(big.Int), x, m) }

// maxPreparedWords bounds the multipliers whose spectra are kept: those take up to 20 times the memory.
const maxPreparedWords = 1 << 14

// mulBy sets z to x·m for x ≥ 0, and returns z.
func (e Engine) mulBy(z, x *big.Int, m *Multiplier) *big.Int {
	a, b, threads := x.Bits(), m.value.Bits(), max(e.Threads, 1)
	if min(len(a), len(b)) < e.transformWords()*3/4 || len(b) > maxPreparedWords {
		return e.Mul(z, x, m.value)
	}
	factor := m.prepared.Load()
	if factor == nil || factor.Kernel != e.kernel() {
		factor = ntt.NewFactor(e.kernel(), threads, b, m.otherWords+len(b))
		m.prepared.Store(factor)
	}
	reserve(z, 64*(len(a)+len(b)))
	product := z.Bits()[:len(a)+len(b)]
	factor.Times(threads, product, a)
	return z.SetBits(product)
}

// The times of math/big's products, in seconds (BenchmarkMul).
const (
	perProduct, perWord, perWordPair = 15e-9, 3e-9, 0.42e-9
	perKaratsubaStep                 = 3e-9
)

// MulSeconds estimates a product of two numbers of the given length, on one thread.
func (e Engine) MulSeconds(bits float64) float64 {
	n := bits/64 + 1
	switch {
	case n < 40 || n < 80 && n < float64(e.transformWords()):
		return perProduct + n*(perWord+perWordPair*n)
	case n < float64(e.transformWords()):
		return perKaratsubaStep * math.Pow(n, 1.585)
	default:
		const longest = ntt.MaxIntegerWords
		pieces := max(n/longest, 1)
		return pieces * pieces * ntt.IntegersCost(e.kernel(), 2*int(min(n, longest))).Seconds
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
	for i := bits.Len64(n) - 1; i >= 0 && !e.stopped(); i-- {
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
