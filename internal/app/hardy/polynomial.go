package hardy

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// maxFactoredBits is the length of the longest number that arith.FactorWide takes.
const maxFactoredBits = 90

// Polynomial is Ax² + Bx + C.
type Polynomial struct{ A, B, C *big.Int }

func (f Polynomial) discriminant() *big.Int {
	product := new(big.Int).Mul(f.A, f.C)
	return product.Sub(new(big.Int).Mul(f.B, f.B), product.Lsh(product, 2))
}

// whyZero says why f takes only finitely many prime values, or is empty.
func (f Polynomial) whyZero() string {
	delta := f.discriminant()
	if delta.Sign() >= 0 {
		root := new(big.Int).Sqrt(delta)
		if root.Mul(root, root).Cmp(delta) == 0 {
			return "the polynomial is reducible, as its discriminant is a square"
		}
	}
	divisor := new(big.Int).GCD(nil, nil, new(big.Int).Lsh(f.A, 1), new(big.Int).Add(f.A, f.B))
	if divisor.GCD(nil, nil, divisor, f.C).BitLen() > 1 {
		return fmt.Sprintf("every value of the polynomial is divisible by %v", divisor)
	}
	return ""
}

// A quadratic is an irreducible polynomial with no fixed divisor.
type quadratic struct {
	Polynomial
	d       *big.Int   // the discriminant of its field
	dPrimes int        // the number of primes that divide d
	special []*big.Int // the primes that divide 2AΔ, rising. At any other, ω(p) = 1 + χ(p).
}

func newQuadratic(f Polynomial) (quadratic, error) {
	delta := f.discriminant()
	if max(delta.BitLen(), f.A.BitLen()) > maxFactoredBits {
		return quadratic{}, fault.Input("the leading coefficient and the discriminant must be factored, and the limit for each is 2^90, about 10^27")
	}
	q := quadratic{Polynomial: f}
	q.d, q.dPrimes = arith.WideFieldDiscriminant(delta)
	if q.d.Cmp(big.NewInt(int64(arith.MaxDiscriminant))) > 0 || q.d.Cmp(new(big.Int).Mul(big.NewInt(-1e12), big.NewInt(1e12))) < 0 {
		return q, fault.Input("the field of this polynomial has the discriminant %v, and the limits are −10^24 and 10^18", q.d)
	}
	q.special = slices.Concat([]*big.Int{big.NewInt(2)}, arith.FactorWide(new(big.Int).Abs(f.A)), arith.FactorWide(delta.Abs(delta)))
	slices.SortFunc(q.special, (*big.Int).Cmp)
	q.special = slices.CompactFunc(q.special, func(p, next *big.Int) bool { return p.Cmp(next) == 0 })
	return q, nil
}

// isWide reports whether D is beyond every route but that of the class number.
func (q quadratic) isWide() bool { return q.d.CmpAbs(big.NewInt(int64(arith.MaxDiscriminant))) > 0 }

// chi is χ_D(p), for an odd prime.
func (q quadratic) chi(p uint64) int {
	if q.d.IsInt64() {
		return arith.Kronecker(q.d.Int64(), p)
	}
	words, rest := q.d.Bits(), uint64(0)
	for _, word := range slices.Backward(words) {
		rest = bits.Rem64(rest, uint64(word), p)
	}
	return arith.Kronecker(-int64(rest), p)
}

// atSpecial is χ_D(p) and ω(p), for a prime that divides 2AΔ.
func (q quadratic) atSpecial(p *big.Int) (chi, roots int) {
	divides := func(n *big.Int) bool { return new(big.Int).Mod(n, p).Sign() == 0 }
	if p.Bit(0) == 0 {
		return arith.Kronecker(new(big.Int).Mod(q.d, big.NewInt(8)).Int64(), 2), int(q.A.Bit(0) ^ q.B.Bit(0))
	}
	chi, roots = big.Jacobi(q.d, p), 1
	if divides(q.A) && divides(q.B) {
		roots = 0
	}
	return chi, roots
}
