package cyclo

import (
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// CyclicProduct is the n coefficients of a·b modulo x^n − 1, for polynomials of at most n terms. It
// is one product of integers, by Kronecker's substitution of a power of two for x. The result is not
// valid if the job is cancelled.
func CyclicProduct(j job.Job, a, b []*big.Int, n int) []*big.Int {
	width := (longest(a)+longest(b)+bits.Len(uint(n))+2)/bits.UintSize + 1 // words for a coefficient
	engine, product := bigmath.For(j), pack(a, width)
	engine.Until = j
	engine.Mul(product, product, pack(b, width))
	if j.Err() != nil {
		return Zeros(n)
	}

	// Adding 2^(64·width−1) to each coefficient makes them all positive, so that they are the digits
	// of a number below x^n − 1.
	halves := make([]big.Word, n*width, n*width+1)
	for i := range n {
		halves[(i+1)*width-1] = 1 << (bits.UintSize - 1)
	}
	sum, words := new(big.Int).SetBits(halves), product.Bits()
	cut := min(len(words), n*width)
	folded := new(big.Int).SetBits(words[:cut:cut])
	folded.Add(folded, new(big.Int).SetBits(words[cut:]))
	if product.Sign() < 0 {
		folded.Neg(folded)
	}
	sum.Add(sum, folded)
	wraps := new(big.Int).Rsh(sum, uint(n*width*bits.UintSize)) // x^n is 1
	sum.Add(sum, wraps).Sub(sum, wraps.Lsh(wraps, uint(n*width*bits.UintSize)))

	digits := append(sum.Bits(), make([]big.Word, n*width-len(sum.Bits()))...)
	half := new(big.Int).Lsh(big.NewInt(1), uint(width*bits.UintSize-1))
	coefficients := Zeros(n)
	for i, c := range coefficients {
		c.Sub(c.SetBits(digits[i*width:(i+1)*width:(i+1)*width]), half)
	}
	return coefficients
}

// pack is the polynomial's value at x = 2^(64·width).
func pack(polynomial []*big.Int, width int) *big.Int {
	positive, negative := make([]big.Word, len(polynomial)*width), make([]big.Word, len(polynomial)*width)
	for i, c := range polynomial {
		if c.Sign() > 0 {
			copy(positive[i*width:], c.Bits())
		} else {
			copy(negative[i*width:], c.Bits())
		}
	}
	value := new(big.Int).SetBits(positive)
	return value.Sub(value, new(big.Int).SetBits(negative))
}

func longest(polynomial []*big.Int) (length int) {
	for _, c := range polynomial {
		length = max(length, c.BitLen())
	}
	return length
}
