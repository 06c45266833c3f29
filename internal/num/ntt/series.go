package ntt

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// Series here are their coefficients modulo a word m ≥ 2, lowest first, each below m. Those that
// are left out are 0. Results are new, and have n coefficients.

// primesFor is how many primes hold a sum of so many products of residues. It is 0 if m is itself
// a prime of the transform, and 4 if three are too few.
func primesFor(m uint64, terms int) int {
	if isPrime(m) {
		return 0
	}
	return int((2*math.Log2(float64(m))+math.Log2(float64(max(terms, 1))))/49.99) + 1
}

// Product is a·b modulo x^n.
func Product(j job.Job, m uint64, a, b []uint64, n int) ([]uint64, error) {
	return productFrom(j, m, a, b, 0, n)
}

// productFrom is the coefficients from ≤ i < to of a·b.
func productFrom(j job.Job, m uint64, a, b []uint64, from, to int) ([]uint64, error) {
	a, b = a[:min(len(a), to)], b[:min(len(b), to)]
	if len(a) < len(b) {
		a, b = b, a
	}
	result, end := make([]uint64, to-from), min(to, len(a)+len(b)-1)
	if len(b) == 0 || end <= from {
		return result, j.Err()
	}
	primes := primesFor(m, len(b))
	if primes > 3 {
		return productByHalves(j, m, a, b, from, to)
	}
	// Modulo x^size − 1, only coefficients below len(a) + len(b) − 1 − size are spoilt.
	n := len(a) + len(b) - 1
	n = min(n, Size(max(to, n-from)))
	residues := make([][]uint64, max(primes, 1))
	for i := range residues {
		residues[i] = Make(Size(n))
	}
	spare := Make(Size(n))
	if primes == 0 {
		t, x := New(j, m, n), residues[0]
		t.convolve(x, spare, a, b)
		t.toWords(x)
		copy(result, x[from:end])
		return result, j.Err()
	}
	g, first := trioOf(j.Kernel), from&^7
	g.convolve(j, residues, spare, a, b, n)
	radix := [3]uint64{1, prime0 % m, arith.MulMod(prime0, prime1, m)}
	chunks(j, (end+7)&^7-first, func(start, count int) {
		start += first
		g.digits(residues, Size(n), start, start+count)
		for i := max(start, from); i < min(start+count, end); i++ {
			var sum arith.Int128
			for d, digits := range residues {
				sum = sum.Plus(arith.Product(digits[i], radix[d]))
			}
			result[i-from] = bits.Rem64(sum.High, sum.Low, m)
		}
	})
	return result, j.Err()
}

// productByHalves is productFrom by the two halves of b, whose sums are shorter.
func productByHalves(j job.Job, m uint64, a, b []uint64, from, to int) ([]uint64, error) {
	half := len(b) / 2
	result, err := productFrom(j, m, a, b[:half], from, to)
	if err != nil {
		return nil, err
	}
	upper, err := productFrom(j, m, a, b[half:], max(from-half, 0), to-half)
	modulus, shared := arith.Montgomery{P: m}, result[len(result)-len(upper):] // Add takes an even P too
	for i, c := range upper {
		shared[i] = modulus.Add(shared[i], c)
	}
	return result, err
}

// Reciprocal is 1/a modulo x^n, by Newton's iteration.
func Reciprocal(j job.Job, m uint64, a []uint64, n int) ([]uint64, error) {
	return Quotient(j, m, []uint64{1}, a, n)
}

// Quotient is a/b modulo x^n. The constant term of b must be prime to m.
func Quotient(j job.Job, m uint64, a, b []uint64, n int) ([]uint64, error) {
	if len(b) == 0 || arith.GCD(b[0], m) != 1 {
		return nil, fault.Input("a series modulo %d has no inverse, since its constant term has none", m)
	}
	if n <= 1 {
		inverse, _ := arith.InvMod(b[0], m)
		return Product(j, m, a, []uint64{inverse}, n)
	}
	// If g = 1/b and q = a/b modulo x^half, then q + g·(a − bq) = a/b modulo x^(2·half).
	half := (n + 1) / 2
	g, err := Reciprocal(j, m, b, half)
	q := g
	if isOne := len(a) == 1 && a[0] == 1; err == nil && !isOne {
		q, err = Product(j, m, a, g, half)
	}
	if err != nil {
		return nil, err
	}
	rest, err := productFrom(j, m, b, q, half, n)
	if err != nil {
		return nil, err
	}
	for i, c := range rest {
		var wanted uint64
		if half+i < len(a) {
			wanted = a[half+i]
		}
		rest[i] = arith.Montgomery{P: m}.Sub(wanted, c)
	}
	upper, err := Product(j, m, g, rest, n-half)
	return append(q, upper...), err
}
