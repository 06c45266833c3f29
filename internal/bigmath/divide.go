package bigmath

import "math/big"

// newtonBits is the length of divisor and quotient from which Newton's iteration beats
// math/big's division (BenchmarkQuoRem).
func (e Engine) newtonBits() int {
	if e.hasTransform() {
		return 64 * 112
	}
	return 64 * 4 * fftWords
}

// Reciprocal sets z to within 2 of 2^(n+y.BitLen())/y, for y > 0 and n ≥ 0. z must not be y.
func (e Engine) Reciprocal(z, y *big.Int, n int) *big.Int {
	if extra := y.BitLen() - (n + 8); extra > 0 { // moves the result by under 1/64
		y = new(big.Int).Rsh(y, uint(extra))
	}
	length := y.BitLen()
	if min(n, length) < e.newtonBits() {
		return z.Quo(setPowerOfTwo(z, n+length), y)
	}
	// If r = (1−δ)/y then r + r(1−yr) = (1−δ²)/y. The two truncations cost 1/16 and 1.
	half := n/2 + 8
	r := e.Reciprocal(new(big.Int), y, half)
	defect := e.Mul(new(big.Int), y, r)
	defect.Sub(setPowerOfTwo(z, length+half), defect)
	Shift(defect, defect, n+5-length-half)
	e.Mul(defect, defect, r)
	return z.Add(z.Lsh(r, uint(n-half)), defect.Rsh(defect, uint(half+5)))
}

// QuoRem is ⌊x/y⌋ and the remainder, for x ≥ 0 and y > 0.
func QuoRem(x, y *big.Int) (q, r *big.Int) { return Fastest.QuoRem(x, y) }

// QuoRem is ⌊x/y⌋ and the remainder, for x ≥ 0 and y > 0.
func (e Engine) QuoRem(x, y *big.Int) (q, r *big.Int) {
	return e.newDivisor(y, x.BitLen()).quoRem(x)
}

// A divisor divides many numbers of bounded length at the price of one reciprocal.
type divisor struct {
	engine     Engine
	y          *big.Int
	n          int      // quotients have at most n−3 bits
	reciprocal *big.Int // to n bits; nil where math/big is faster
}

func (e Engine) newDivisor(y *big.Int, dividendBits int) divisor {
	d := divisor{engine: e, y: y, n: dividendBits - y.BitLen() + 4}
	if min(d.n, y.BitLen()) >= e.newtonBits() {
		d.reciprocal = e.Reciprocal(new(big.Int), y, d.n)
	}
	return d
}

func (d divisor) quoRem(x *big.Int) (q, r *big.Int) {
	q, r = new(big.Int), new(big.Int)
	if d.reciprocal == nil {
		return q.QuoRem(x, d.y, r)
	}
	// The estimate is within 2 of the quotient, and the remainder settles it.
	d.engine.Mul(q, r.Rsh(x, uint(d.y.BitLen()-4)), d.reciprocal)
	q.Rsh(q, uint(d.n+4))
	r.Sub(x, d.engine.Mul(r, q, d.y))
	one := big.NewInt(1)
	for r.Sign() < 0 {
		q.Sub(q, one)
		r.Add(r, d.y)
	}
	for r.Cmp(d.y) >= 0 {
		q.Add(q, one)
		r.Sub(r, d.y)
	}
	return q, r
}
