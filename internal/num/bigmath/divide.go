package bigmath

import "math/big"

// newtonBits is the length of divisor and quotient from which Newton's iteration beats
// math/big's division (BenchmarkQuoRem).
func (e Engine) newtonBits() int { return 64 * 2 * e.transformWords() }

// Reciprocal sets z to within 2 of 2^(n+y.BitLen())/y, for y > 0 and n ≥ 0. z must not be y.
func (e Engine) Reciprocal(z, y *big.Int, n int) *big.Int {
	e.reciprocal(z, y, n, new(big.Int), new(big.Int))
	return z
}

// reciprocal is Reciprocal with two numbers to work in.
func (e Engine) reciprocal(z, y *big.Int, n int, a, b *big.Int) {
	extra := max(y.BitLen()-(n+8), 0) // dropping these bits moves the result by under 1/64
	length := y.BitLen() - extra
	reserve(z, n)
	reserve(a, n+length)
	reserve(b, n+length)
	if min(n, length) < e.newtonBits() {
		z.QuoRem(setPowerOfTwo(a, n+length), b.Rsh(y, uint(extra)), a)
		return
	}
	// If z = (1−δ)/y then z + z(1−yz) = (1−δ²)/y. The two truncations cost 1/16 and 1.
	half := n/2 + 8
	e.reciprocal(z, y, half, a, b)
	e.Mul(b, a.Rsh(y, uint(extra)), z)
	defect := Shift(b, b.Sub(setPowerOfTwo(a, length+half), b), n+5-length-half)
	e.Mul(a, defect, z)
	z.Add(z.Lsh(z, uint(n-half)), a.Rsh(a, uint(half+5)))
}

// QuoRem is ⌊x/y⌋ and the remainder, for x ≥ 0 and y > 0.
func QuoRem(x, y *big.Int) (q, r *big.Int) { return Fastest.QuoRem(x, y) }

// QuoRem is ⌊x/y⌋ and the remainder, for x ≥ 0 and y > 0.
func (e Engine) QuoRem(x, y *big.Int) (q, r *big.Int) {
	q, r = new(big.Int), new(big.Int)
	n := x.BitLen() - y.BitLen() + 4 // the quotient has at most n − 3 bits
	if min(n, y.BitLen()) < e.newtonBits() {
		return q.QuoRem(x, y, r)
	}
	// The estimate is within 2 of the quotient, and the remainder settles it.
	reserve(r, x.BitLen()+128)
	e.Mul(q, r.Rsh(x, uint(y.BitLen()-4)), e.Reciprocal(q, y, n))
	q.Rsh(q, uint(n+4))
	r.Sub(x, e.Mul(r, q, y))
	if e.stopped() { // the estimate may be nonsense
		return q, r
	}
	one := big.NewInt(1)
	for r.Sign() < 0 {
		q.Sub(q, one)
		r.Add(r, y)
	}
	for r.Cmp(y) >= 0 {
		q.Add(q, one)
		r.Sub(r, y)
	}
	return q, r
}
