package forms

import (
	"slices"

	"github.com/quadl/quadl/internal/job"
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
// It takes about k² products, and fails if a modulus divides a denominator or the job is cancelled.
func ClosedWeights(task job.Job, ring *residue.Ring, weight arith.Weight) (weights []residue.Vec, ok bool) {
	k, count := int(weight), int(weight/2)
	f, ok := newFactorials(ring, 2*k+1)
	if !ok {
		return nil, false
	}
	b := f.bernoulli(task.Part(0.75), k+1) // b[r] = B_2r/(2r)!
	z := ring.Times(b[count], ring.Minus(residue.Vec{}, f.value[k-1]))
	if weight.Odd() {
		z = ring.Times(ring.Times(f.euler(task.Quiet(), count+1)[count], f.value[k-1]), f.inverse[2])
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
	step, rest := ring.Int(1+3*int64(k&1)), task.Part(0.25)
	for j := 0; j < count && goesOn(rest, j, count); j++ {
		n := 2*k - 2 - 2*j
		// n!·(C(2k−1, n) − C(2k−1, n+1)) = (2k−1)!·(1/(2j+1)! − n!/((n+1)!·(2j)!))
		first := ring.Minus(f.inverse[2*j+1], ring.Times(ring.Times(f.value[n], f.inverse[n+1]), f.inverse[2*j]))
		first = ring.Times(b[k], ring.Plus(f.value[n], ring.Times(f.value[2*k-1], first)))
		sum := ring.Dot(products[:j+1], oddInverses[count-1-j:])
		lambda := ring.Plus(first, ring.Plus(sum, sum))
		weights[j] = ring.Times(ring.Times(lambda, common), ring.Times(f.value[j], f.inverse[k-1-j]))
		common = ring.Times(common, step)
	}
	return weights, task.Err() == nil
}

// goesOn shows the progress of a loop whose i-th step takes i products, and looks for a cancellation.
func goesOn(j job.Job, i, count int) bool {
	if i%64 != 0 {
		return true
	}
	j.Reach(float64(i) * float64(i) / (float64(count) * float64(count)))
	return j.Err() == nil
}

// ClosedRelations lists rows r with Σ r_j·S_j = 0 at every D, for the ClosedShape. The moduli must be
// primes above 2k.
//
// With K = k − 1, the numbers p_j = S_j·C(K, j)/C(2j, j), times 4^j for odd k, are the coefficients of a
// period polynomial P(X, Y) = Σ p_j·(X^(2K−2j)·Y^(2j) − X^(2j)·Y^(2K−2j)). Such a polynomial has
// P(X, Y) + P(X − Y, X) + P(Y, Y − X) = 0, and the rows state that for Y = 1 and X = 3, 4, ….
func ClosedRelations(ring *residue.Ring, weight arith.Weight, count int) [][]residue.Vec {
	k, columns := int(weight), int(weight/2)
	f, _ := newFactorials(ring, k)
	scale, left, right := residue.MakeVecs(columns), residue.MakeVecs(k), residue.MakeVecs(k)
	ring.Powers(scale, ring.One(), ring.Int(1+3*int64(k&1)))
	for j := range scale {
		scale[j] = ring.Times(ring.Times(scale[j], f.value[j]), ring.Times(f.inverse[2*j], f.inverse[k-1-j]))
	}
	relations := make([][]residue.Vec, count)
	for i := range relations {
		x, row := int64(3+i), residue.MakeVecs(columns)
		for _, point := range [][2]int64{{x, 1}, {x - 1, x}, {1, 1 - x}} {
			ring.Powers(left, ring.One(), ring.Int(point[0]*point[0]))
			ring.Powers(right, ring.One(), ring.Int(point[1]*point[1]))
			slices.Reverse(left)
			ring.Mul(left, left, right) // X^(2K−2j)·Y^(2j) at j
			ring.Add(row, row, left)
			slices.Reverse(left)
			ring.Sub(row, row, left)
		}
		ring.Mul(row, row, scale)
		relations[i] = row
	}
	return relations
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
func (f factorials) bernoulli(j job.Job, count int) []residue.Vec {
	b, quarters := f.alternate(0, count), residue.MakeVecs(count)
	f.divideSeries(j, b, f.alternate(1, count))
	f.ring.Powers(quarters, f.ring.One(), f.ring.Times(f.inverse[2], f.inverse[2]))
	f.ring.Mul(b, b, quarters)
	return b
}

// euler lists E_2r/(2r)!, from 1/cosh x = Σ E_2r x^(2r)/(2r)!.
func (f factorials) euler(j job.Job, count int) []residue.Vec {
	series := residue.MakeVecs(count)
	series[0] = f.ring.One()
	f.divideSeries(j, series, f.alternate(0, count))
	return series
}

// divideSeries divides a by a power series of the same length that starts with 1, and spoils the divisor.
func (f factorials) divideSeries(j job.Job, a, divisor []residue.Vec) {
	slices.Reverse(divisor)
	for n := 1; n < len(a) && goesOn(j, n, len(a)); n++ {
		a[n] = f.ring.Minus(a[n], f.ring.Dot(a[:n], divisor[len(a)-1-n:]))
	}
}
