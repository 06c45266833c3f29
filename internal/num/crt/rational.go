package crt

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// lehmerBits is the size below which Euclid's steps are found a word at a time, not by halving;
// see BenchmarkRational.
const lehmerBits = 4096

// Rational returns the first remainder num of Euclid's algorithm on (m, x) with |num| < 2^numBits,
// and den > 0 with num ≡ den·x mod m. It needs 0 ≤ x < m. If x is congruent to a fraction with such
// a numerator and a denominator of at most m/2^(numBits+1), that fraction is the result, in lowest
// terms; if it is not, den is larger than that. The only error is the context's.
func Rational(ctx context.Context, x, m *big.Int, numBits int) (num, den *big.Int, err error) {
	if x.BitLen() <= numBits {
		return new(big.Int).Set(x), big.NewInt(1), nil
	}
	e := newEuclid(new(big.Int).Set(m), new(big.Int).Set(x))
	if err := e.reduce(ctx, numBits); err != nil {
		return nil, nil, err
	}
	// a ≡ −m01·x and b ≡ m00·x.
	return e.b.Sub(e.b, e.a), new(big.Int).Add(&e.m[0][0], &e.m[0][1]), nil
}

// euclid is a state of the subtractive algorithm: the starting pair is m·(a, b), where m has
// determinant 1 and no negative entry, and a, b > 0.
type euclid struct {
	a, b    *big.Int
	m       [2][2]big.Int
	scratch [3]big.Int
}

func newEuclid(a, b *big.Int) *euclid {
	e := &euclid{a: a, b: b}
	e.m[0][0].SetUint64(1)
	e.m[1][1].SetUint64(1)
	return e
}

// reduce takes every step that leaves a, b ≥ 2^floor, and so ends with |a − b| < 2^floor.
//
// Steps that leave the top h bits of a and b at least 2^(⌊h/2⌋+1) have entries below 2^⌊h/2⌋, so
// they leave the whole numbers, of n bits, above 2^(n−⌈h/2⌉): they are valid for h ≤ 2(n − floor).
func (e *euclid) reduce(ctx context.Context, floor int) error {
	if min(e.a.BitLen(), e.b.BitLen()) <= floor {
		return nil
	}
	start := max(e.a.BitLen(), e.b.BitLen())
	var top euclid
	for {
		n := max(e.a.BitLen(), e.b.BitLen())
		h := min(2*(n-floor), start/2, n)
		if start < lehmerBits || h <= 64 {
			h = min(h, 64)
			top.reduceWords(e.topWord(e.a, n-h), e.topWord(e.b, n-h), h/2+1)
			if top.moved() {
				e.apply(&top)
				continue
			}
		} else {
			if err := ctx.Err(); err != nil {
				return err
			}
			shift := uint(n - h)
			half := newEuclid(new(big.Int).Rsh(e.a, shift), new(big.Int).Rsh(e.b, shift))
			if err := half.reduce(ctx, h/2+1); err != nil {
				return err
			}
			if half.moved() {
				keepLow(e.a, shift)
				keepLow(e.b, shift)
				e.apply(half)
				e.a.Add(e.a, half.a.Lsh(half.a, shift))
				e.b.Add(e.b, half.b.Lsh(half.b, shift))
				continue
			}
		}
		if !e.divide(floor) {
			return nil
		}
	}
}

func (e *euclid) moved() bool { return e.m[0][1].Sign() != 0 || e.m[1][0].Sign() != 0 }

func (e *euclid) topWord(x *big.Int, shift int) uint64 {
	return e.scratch[0].Rsh(x, uint(shift)).Uint64()
}

// keepLow reduces x ≥ 0 modulo 2^n.
func keepLow(x *big.Int, n uint) {
	if words, last := x.Bits(), int(n/bits.UintSize); last < len(words) {
		words[last] &= 1<<(n%bits.UintSize) - 1
		x.SetBits(words[:last+1])
	}
}

// reduceWords sets e.m to the steps that reduce would take on one-word numbers.
func (e *euclid) reduceWords(a, b uint64, floor int) {
	least := uint64(1) << floor
	m00, m01, m10, m11 := uint64(1), uint64(0), uint64(0), uint64(1)
	for a >= least && b >= least && max(a, b)-min(a, b) >= least {
		if a > b {
			q := (a - least) / b
			a, m01, m11 = a-q*b, m01+q*m00, m11+q*m10
		} else {
			q := (b - least) / a
			b, m00, m10 = b-q*a, m00+q*m01, m10+q*m11
		}
	}
	e.m[0][0].SetUint64(m00)
	e.m[0][1].SetUint64(m01)
	e.m[1][0].SetUint64(m10)
	e.m[1][1].SetUint64(m11)
}

// apply sets (a, b) ← steps.m^−1·(a, b) and m ← m·steps.m.
func (e *euclid) apply(steps *euclid) {
	s := &steps.m
	t, u, v := &e.scratch[0], &e.scratch[1], &e.scratch[2]
	bigmath.Mul(t, &s[0][1], e.b)
	bigmath.Mul(u, &s[1][0], e.a)
	e.a.Sub(bigmath.Mul(v, &s[1][1], e.a), t)
	e.b.Sub(bigmath.Mul(v, &s[0][0], e.b), u)
	for i := range e.m {
		x, y := &e.m[i][0], &e.m[i][1]
		bigmath.Mul(t, y, &s[1][0])
		bigmath.Mul(u, x, &s[0][1])
		x.Add(bigmath.Mul(v, x, &s[0][0]), t)
		y.Add(bigmath.Mul(v, y, &s[1][1]), u)
	}
}

// divide subtracts the smaller number from the larger as often as that leaves it ≥ 2^floor, and
// reports whether it could.
func (e *euclid) divide(floor int) bool {
	large, small, column := e.a, e.b, 1
	if large.Cmp(small) < 0 {
		large, small, column = e.b, e.a, 0
	}
	least, q, t := &e.scratch[0], &e.scratch[1], &e.scratch[2]
	least.Lsh(least.SetUint64(1), uint(floor))
	q.QuoRem(t.Sub(large, least), small, t)
	if q.Sign() == 0 {
		return false
	}
	large.Add(t, least)
	for i := range e.m {
		e.m[i][column].Add(&e.m[i][column], bigmath.Mul(t, q, &e.m[i][1-column]))
	}
	return true
}
