package classno

import (
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// Check tests a claimed class number by Lagrange's theorem: the forms of the first count primes
// that split, raised to the power h, must be principal.
func Check(d arith.Discriminant, h uint64, count int) error {
	if h == 0 {
		return fault.Check("no reduced form of discriminant %d was found", d)
	}
	g := group{d.Abs()}
	for p := int64(2); count > 0; p += 1 + p&1 {
		if d.Chi(uint64(p)) != 1 || !arith.IsPrime(uint64(p)) {
			continue
		}
		b := int64(d & 1)
		for (b*b-int64(d))%(4*p) != 0 {
			b += 2
		}
		if g.power(g.reduce(p, b), h).a != 1 {
			return fault.Check("%d is not the class number of discriminant %d: the order of a form does not divide it", h, d)
		}
		count--
	}
	return nil
}

// A group is the class group of discriminant −size.
type group struct{ size uint64 }

// A form is a·x² + b·xy + c·y² with |b| ≤ a ≤ c, so that a < 2^30.
type form struct{ a, b, c int64 }

// reduce takes a form by its first two coefficients, with 0 < a < 2^60.
func (g group) reduce(a, b int64) form {
	for {
		if b %= 2 * a; b > a {
			b -= 2 * a
		} else if b < -a {
			b += 2 * a
		}
		size := uint64(max(b, -b))
		high, low := bits.Mul64(size, size)
		low, carry := bits.Add64(low, g.size, 0)
		c, _ := bits.Div64(high+carry, low, 4*uint64(a))
		if a <= int64(c) {
			return form{a, b, int64(c)}
		}
		a, b = int64(c), -b
	}
}

// compose is Dirichlet's composition. With s = (b₁+b₂)/2 and e = gcd(a₁, a₂, s) = u·a₁ + v·a₂ + w·s,
// the product has a = a₁a₂/e² and b = b₂ + 2(a₂/e)·(v·(s − b₂) − w·c₂).
func (g group) compose(f1, f2 form) form {
	s := (f1.b + f2.b) / 2
	common, v, _ := bezout(f2.a, f1.a)
	e, w, scale := bezout(s, common)
	a1, a2 := f1.a/e, f2.a/e
	t := (v*scale%a1*(s-f2.b) - w*(f2.c%a1)) % a1
	return g.reduce(a1*a2, f2.b+2*a2*t)
}

func (g group) power(f form, e uint64) form {
	result := f
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		if result = g.compose(result, result); e>>bit&1 == 1 {
			result = g.compose(result, f)
		}
	}
	return result
}

// bezout returns gcd = x·a + y·b > 0, for b > 0.
func bezout(a, b int64) (gcd, x, y int64) {
	x, nextX, y, nextY := int64(1), int64(0), int64(0), int64(1)
	for b != 0 {
		q := a / b
		a, b = b, a-q*b
		x, nextX, y, nextY = nextX, x-q*nextX, nextY, y-q*nextY
	}
	if a < 0 {
		return -a, -x, -y
	}
	return a, x, y
}
