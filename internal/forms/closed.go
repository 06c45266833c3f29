package forms

import (
	"context"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// ClosedShape is the shape of the closed form at k ≥ 2, whose index is |D|.
func ClosedShape(k arith.Weight) Shape {
	shape := BaseFamily(k).Shape(k)
	shape.Columns = int(k / 2)
	return shape
}

// ClosedWeights returns the w_j with L(χ_D, 1−k) = Σ w_j·S_j for every D but 1 and −4:
//
//	λ_n = B_2k (1 + C(2k−1, n) − C(2k−1, n+1)) + 2 Σ_r C(2r−1, n) C(2k, 2r) B_2r B_{2k−2r}
//	w_j = −λ_{2k−2−2j} C(k−1, j) / (3k (2k−1) Z C(2j, j) C(2k−2, 2j))
//
// where Z = −B_k/k for even k; for odd k, Z = E_{k−1}/2 and w_j has a further factor 4^j.
// It takes about k² products, and fails if a modulus divides a denominator or ctx is done.
func ClosedWeights(ctx context.Context, ring *residue.Ring, weight arith.Weight) (weights []residue.Vec, ok bool) {
	k, count := int(weight), int(weight/2)
	f, ok := newFactorials(ring, 2*k+1)
	if !ok {
		return nil, false
	}
	b := f.bernoulli(ctx, k+1) // b[r] = B_2r/(2r)!
	z := ring.Times(b[count], ring.Minus(residue.Vec{}, f.value[k-1]))
	if weight.Odd() {
		z = ring.Times(f.euler(ctx, count), f.inverse[2])
	}
	// With n = 2k−2−2j, w_j is λ_n·n!/(2k)! times j!/(k−1−j)! times this common factor.
	common, ok := ring.Invert(ring.Times(ring.Int(-3*int64(k)), ring.Times(z, f.value[2*k-1])))
	if !ok {
		return nil, false
	}
	common = ring.Times(ring.Times(common, f.value[k-1]), f.value[2*k])

	// The sum in λ_n·n!/(2k)! is Σ_{i ≤ j} (2k−2i−1)!·b[k−i]·b[i] / (2(j−i)+1)!.
	products, oddInverses := residue.MakeVecs(count), residue.MakeVecs(count)
	for i := range count {
		products[i] = ring.Times(ring.Times(f.value[2*k-2*i-1], b[k-i]), b[i])
		oddInverses[count-1-i] = f.inverse[2*i+1]
	}
	weights = residue.MakeVecs(count)
	step := ring.Int(1 + 3*int64(k&1))
	for j := 0; j < count && ctx.Err() == nil; j++ {
		n := 2*k - 2 - 2*j
		// n!·(C(2k−1, n) − C(2k−1, n+1)) = (2k−1)!·(1/(2j+1)! − n!/((n+1)!·(2j)!))
		first := ring.Minus(f.inverse[2*j+1], ring.Times(ring.Times(f.value[n], f.inverse[n+1]), f.inverse[2*j]))
		first = ring.Times(b[k], ring.Plus(f.value[n], ring.Times(f.value[2*k-1], first)))
		sum := ring.Dot(products[:j+1], oddInverses[count-1-j:])
		lambda := ring.Plus(first, ring.Plus(sum, sum))
		weights[j] = ring.Times(ring.Times(lambda, common), ring.Times(f.value[j], f.inverse[k-1-j]))
		common = ring.Times(common, step)
	}
	return weights, ctx.Err() == nil
}

// factorials holds n! and 1/n!.
type factorials struct {
	ring           *residue.Ring
	value, inverse []residue.Vec
}

func newFactorials(ring *residue.Ring, last int) (factorials, bool) {
	words := make([]uint64, last+1)
	for n := range words {
		words[n] = uint64(max(n, 1))
	}
	f := factorials{ring, residue.MakeVecs(last + 1), residue.MakeVecs(last + 1)}
	ring.Load(f.value, words)
	ring.RunningProducts(f.value, 1)
	copy(f.inverse, f.value)
	return f, ring.InvertAll(f.inverse)
}

// alternate lists 1/first!, 1/(first+2)!, ….
func (f factorials) alternate(first, count int) []residue.Vec {
	list := residue.MakeVecs(count)
	for i := range list {
		list[i] = f.inverse[first+2*i]
	}
	return list
}

// bernoulli lists B_2r/(2r)!, from x·cosh x/sinh x = Σ B_2r (2x)^(2r)/(2r)!.
func (f factorials) bernoulli(ctx context.Context, count int) []residue.Vec {
	b, quarters := f.alternate(0, count), residue.MakeVecs(count)
	f.divideSeries(ctx, b, f.alternate(1, count))
	f.ring.Powers(quarters, f.ring.One(), f.ring.Times(f.inverse[2], f.inverse[2]))
	f.ring.Mul(b, b, quarters)
	return b
}

// euler is E_2r, from 1/cosh x = Σ E_2r x^(2r)/(2r)!.
func (f factorials) euler(ctx context.Context, r int) residue.Vec {
	series := residue.MakeVecs(r + 1)
	series[0] = f.ring.One()
	f.divideSeries(ctx, series, f.alternate(0, r+1))
	return f.ring.Times(series[r], f.value[2*r])
}

// divideSeries divides a by a power series of the same length that starts with 1, and spoils the divisor.
func (f factorials) divideSeries(ctx context.Context, a, divisor []residue.Vec) {
	slices.Reverse(divisor)
	for n := 1; n < len(a) && ctx.Err() == nil; n++ {
		a[n] = f.ring.Minus(a[n], f.ring.Dot(a[:n], divisor[len(a)-1-n:]))
	}
}
