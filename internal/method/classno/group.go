package classno

import (
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/num/arith"
)

// A group is the class group of the fundamental discriminant D = −size, for size ≤ 10^24.
type group struct{ size arith.Int128 }

func groupOf(d arith.Discriminant) group { return group{arith.Int128{Low: d.Abs()}} }

// A form is the one reduced form ax² + bxy + cy² of its class: −a < b ≤ a ≤ c, and b ≥ 0 if a = c.
// So a < 2^40, and a = 1 only for the identity. The inverse has −b in place of b.
type form struct{ a, b int64 }

func (g group) identity() form { return form{1, int64(g.size.Low & 1)} }

// third is c = (b² − D)/4a.
func (g group) third(a, b int64) arith.Int128 {
	c, _ := arith.Widen(b).Times(b).Plus(g.size).Divide(4 * a)
	return c
}

// reduce takes a form by its first two coefficients, with 0 < a < 2^60.
func (g group) reduce(a, b int64) form {
	for {
		b %= 2 * a
		if b > a {
			b -= 2 * a
		} else if b <= -a {
			b += 2 * a
		}
		c := g.third(a, b)
		if c.High > 0 || c.Low > uint64(a) || c.Low == uint64(a) && b >= 0 {
			return form{a, b}
		}
		a, b = int64(c.Low), -b
	}
}

// compose is the product of two classes. With s = (b₁+b₂)/2 and e = gcd(a₁, a₂, s) = u·a₁ + v·a₂ + w·s,
// put m = a₁/e, n = a₂/e and t = v·(s − b₂) − w·c₂ mod m. Dirichlet's product is then (mn, b₂ + 2nt), or
//
//	F(x, y) = (n·r² + b₂·r·y + e·c₂·y²)/m,    where r = mx + ty.
//
// Euclid's algorithm on m and t, stopped when the two squares balance, gives a basis in which F is
// nearly reduced (Shanks's NUCOMP). No number then passes 128 bits.
func (g group) compose(f1, f2 form) form {
	s, c2 := (f1.b+f2.b)/2, g.third(f2.a, f2.b)
	e, v, _ := bezout(f2.a, f1.a)
	m, n, sum := f1.a, f2.a, arith.Widen(v).Times(s-f2.b)
	if e > 1 {
		var w, scale int64
		e, w, scale = bezout(s, e)
		m, n = m/e, n/e
		_, c := c2.Divide(m)
		sum = sum.Times(scale).Plus(arith.Widen(c).Times(-w))
	}
	_, t := sum.Split(m)
	t += m & (t >> 63)
	balance := int64(math.Sqrt(float64(m) * math.Sqrt(g.size.Float()) / float64(2*n)))
	if m <= balance {
		return g.reduce(m*n, f2.b+2*n*t)
	}
	r0, y0, r1, y1, orientation := m, int64(0), t, int64(1), int64(-1)
	for r1 > balance {
		q := r0 / r1
		r0, y0, r1, y1, orientation = r1, y1, r0-q*r1, y0-q*y1, -orientation
	}
	// The new a is F at (r1, y1), and the new b is F's bilinear form at the two vectors.
	first, second := arith.Widen(2*n).Times(r1).Plus(arith.Widen(f2.b).Times(y1)), arith.Widen(f2.b).Times(r1).Plus(c2.Times(2*e*y1))
	a, _ := first.Times(r1).Plus(second.Times(y1)).Split(2 * m)
	b, _ := first.Times(r0).Plus(second.Times(y0)).Split(m)
	return g.reduce(a, orientation*b)
}

func (g group) power(f form, e uint64) form {
	if e == 0 {
		return g.identity()
	}
	result := f
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		result = g.compose(result, result)
		if e>>bit&1 == 1 {
			result = g.compose(result, f)
		}
	}
	return result
}

func (g group) inverse(f form) form { return g.reduce(f.a, -f.b) }

// chi is χ_D(p), for a prime p.
func (g group) chi(p int64) int {
	_, rest := g.size.Divide(4 * p)
	return arith.Kronecker(-rest, uint64(p))
}

// primeForms yields a form (p, b) for each prime p that splits, rising.
func (g group) primeForms(yield func(form) bool) {
	for p := int64(2); ; p += 1 + p&1 {
		if g.chi(p) != 1 || !arith.IsPrime(uint64(p)) {
			continue
		}
		_, rest := g.size.Divide(4 * p)
		b := rest & 1
		for (b*b+rest)%(4*p) != 0 {
			b += 2
		}
		if !yield(g.reduce(p, b)) {
			return
		}
	}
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
