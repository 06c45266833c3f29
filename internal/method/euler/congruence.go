package euler

import (
	"math"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// L modulo an odd prime ℓ ∤ F takes under ℓ/2 steps, however large F is. With G(i) = Σ_{n≤i} χ(n),
//
//	L ≡ −2 χ(ℓ) (−F)^(k−1) · Σ_z z^(k−1) G(⌊zF/ℓ⌋)  (mod ℓ),   if ℓ − 1 ∤ k − 1,
//
// where z takes one of each pair ±z of units. For D = 1 the same holds of (1 − 2^k)·ζ(1−k), with
// F = 2, χ(ℓ) = 1 and 2G = (−1, 1). docs/internals/euler.md has the proof.
//
// The terms of z, 2z, …, 2^(m−1)·z depend only on z^(k−1) and on ⌊2^(m−1)·F·z/ℓ⌋, so one look-up
// gives all m. For D = 1 that is the idea of Harvey's multimodular algorithm for Bernoulli numbers.

const (
	maxConductor = 1 << 28 // G takes 4F bytes
	maxModulus   = 1 << 25

	maxEntry   = 1 << 29 // bounds the size of an entry of a look-up
	maxColumns = 256     // so many entries, times residues, sum to under 2^62
	maxEntries = 1 << 13 // of a look-up for m > 1, which should stay in the first-level cache
)

// partialSums is G(0), …, G(F−1), or 2G for D = 1.
type partialSums struct {
	d       arith.Discriminant
	values  []int32
	largest int32 // in size
}

// period is the F of the congruence.
func period(d arith.Discriminant) uint64 { return max(d.Abs(), 2) }

// modulusLimit is a bound on ℓ that keeps F·ℓ² below 2^63, so that 64-bit fractions give ⌊zF/ℓ⌋ exactly.
func modulusLimit(d arith.Discriminant) uint64 { return min(arith.Isqrt(1<<63/period(d)), maxModulus) }

func newPartialSums(j job.Job, d arith.Discriminant) (*partialSums, error) {
	if d == 1 {
		return &partialSums{d, []int32{-1, 1}, 1}, nil
	}
	// Only n ≤ F/2 is needed, as G(F−1−i) = −χ(−1)·G(i).
	g := &partialSums{d: d, values: make([]int32, d.Abs())}
	half := g.values[:len(g.values)/2+1]
	if err := arith.FillCharacter(j.Part(0.8), half, d); err != nil {
		return nil, err
	}
	var sum int32
	for i, chi := range half {
		sum += chi
		half[i], g.largest = sum, max(g.largest, sum, -sum)
	}
	mirror := -int32(d.Chi(d.Abs() - 1))
	for i := len(half); i < len(g.values); i++ {
		g.values[i] = mirror * half[len(g.values)-1-i]
	}
	j.Reach(1)
	return g, j.Err()
}

// serves reports whether the congruence determines L modulo the odd prime ℓ.
func serves(d arith.Discriminant, k arith.Weight, ell uint64) bool {
	if d == 1 {
		return arith.PowMod(2, uint64(k)%(ell-1), ell) != 1
	}
	return d.Abs()%ell != 0 && uint64(k-1)%(ell-1) != 0
}

// A reducer finds L modulo primes, on one thread.
type reducer struct {
	*partialSums
	hasMULX bool
	lookup  []int32
	columns [maxColumns]column
}

// A column stands for a unit b.
type column struct {
	fraction uint64 // ⌈2^64·b/ℓ⌉
	power    int64  // b^(k−1)
}

// A unit is z and z^(k−1), both times Montgomery's radix.
type unit struct{ z, power uint64 }

// units is arithmetic on the units modulo ℓ.
type units struct {
	arith.Modulus
	exponent uint64 // k − 1
}

func (u units) of(z uint64) unit {
	z = u.Enter(z)
	return unit{z, u.Power(z, u.exponent)}
}

func (u units) times(a, b unit) unit        { return unit{u.Mul(a.z, b.z), u.Mul(a.power, b.power)} }
func (u units) raise(a unit, n uint64) unit { return unit{u.Power(a.z, n), u.Power(a.power, n)} }
func (u units) isSign(x uint64) bool        { return x == u.One || x == u.P-u.One }

// cosets gives the order of 2 among the units modulo ±1, and a unit whose powers represent its cosets.
func (u units) cosets(two unit) (order uint64, generator unit) {
	size := (u.P - 1) / 2
	order = size
	var missing []uint64 // the primes of the index
	for _, q := range arith.Factor(size) {
		before := order
		for order%q.P == 0 && u.isSign(u.Power(two.z, order/q.P)) {
			order /= q.P
		}
		if order < before {
			missing = append(missing, q.P)
		}
	}
	for g := uint64(3); missing != nil; g += 2 {
		z := u.Enter(g)
		if z != 0 && !slices.ContainsFunc(missing, func(q uint64) bool { return u.isSign(u.Power(z, size/q)) }) {
			return order, u.of(g)
		}
	}
	return order, two
}

// residue is L modulo a prime ℓ < modulusLimit that serves.
func (r *reducer) residue(k arith.Weight, ell uint64) uint64 {
	u := units{arith.NewModulus(ell), uint64(k-1) % (ell - 1)}
	two, f := u.of(2), uint64(len(r.values))
	order, generator := u.cosets(two)
	m := min(doublings(r.hasMULX, float64(f), float64(r.largest), float64(ell)), order)
	cosets := (ell - 1) / 2 / order

	// Each coset is runs of m doublings, and then fewer than m single terms.
	sum := r.sum(u, r.lookupFor(u, two, m), unit{u.One, u.One}, u.raise(two, m), order/m, generator, cosets)
	if rest := order % m; rest > 0 {
		sum = u.Add(sum, r.sum(u, r.values, u.raise(two, order-rest), two, rest, generator, cosets))
	}
	sum = u.Mul(sum, u.of(ell-f%ell).power)
	if r.d == 1 {
		inverse, _ := arith.InvMod(u.Sub(u.Mul(two.power, 2), 1), ell)
		return sum * inverse % ell
	}
	return sum * uint64(int64(ell)-2*int64(r.d.Chi(ell))) % ell
}

// doublings is the m for which making the look-up and using it take least time together.
func doublings(hasMULX bool, f, largest, ell float64) (m uint64) {
	for m = 1; ; m++ {
		entries, n := f*float64(uint64(1)<<m), float64(m) // for m + 1
		saved := stepSeconds(hasMULX) * ell / 2 / (n * (n + 1))
		if entries > maxEntries || saved < entrySeconds*(entries+6*f) || (n+1)*largest*ell/2 >= maxEntry || entries*ell*ell >= 1<<63 {
			return m
		}
	}
}

// lookupFor lists Σ_{t<m} 2^(t(k−1))·G(⌊i/2^(m−1−t)⌋ mod F) for i < 2^(m−1)·F, not reduced.
func (r *reducer) lookupFor(u units, two unit, m uint64) []int32 {
	if m == 1 {
		return r.values
	}
	f := len(r.values)
	r.lookup = slices.Grow(r.lookup[:0], f<<(m-1))[:f<<(m-1)]
	factor := func(t uint64) int32 { // at most ℓ/2 in size
		return int32((u.Mul(u.Power(two.power, t), 1)+u.P/2)%u.P) - int32(u.P/2)
	}
	last := factor(m - 1)
	for i, g := range r.values {
		r.lookup[i] = last * g
	}
	// An earlier term adds a bit at the top of the index: there are 2F runs, and two share a value of G.
	for run, t := 1, m-1; t > 0; run, t = 2*run, t-1 {
		c := factor(t - 1)
		for i := range f {
			low, high := r.lookup[i*run:][:run], r.lookup[(f+i)*run:][:run]
			toLow, toHigh := c*r.values[i/2], c*r.values[(f+i)/2]
			for n, entry := range low {
				low[n], high[n] = entry+toLow, entry+toHigh
			}
		}
	}
	return r.lookup
}

// sum is Σ z^(k−1)·lookup[⌊len(lookup)·z/ℓ⌋] over z = first·step^i·generator^c, for i < count and
// c < cosets. Each z is a·b for a row a and a column b, so a term needs no reduction modulo ℓ.
func (r *reducer) sum(u units, lookup []int32, first, step unit, count uint64, generator unit, cosets uint64) (total uint64) {
	columns := r.columns[:min(2*uint64(math.Sqrt(float64(count*cosets)))&^3+4, count, maxColumns)]
	b := unit{1, 1} // without the radix
	for i := range columns {
		fraction, _ := bits.Div64(b.z, 0, u.P)
		columns[i], b = column{fraction + 1, int64(b.power)}, u.times(b, step)
	}
	width := uint64(len(columns))
	rowStep, positive := u.raise(step, width), 1<<63/u.P*u.P
	for first.z = u.Mul(first.z, 1); cosets > 0; cosets, first = cosets-1, u.times(first, generator) {
		for done, a := uint64(0), first; done < count; done, a = done+width, u.times(a, rowStep) {
			row := r.sumRow(lookup, columns[:min(width, count-done)], a.z)
			total = u.Add(total, u.Mul(a.power, positive+uint64(row)))
		}
	}
	return total
}

// sumRow is the inner loop. The fraction of ab/ℓ comes out too large by under ℓ/2^64, which cannot
// move the index.
func (r *reducer) sumRow(lookup []int32, columns []column, a uint64) (sum int64) {
	if count := len(columns) &^ 3; r.hasMULX && count > 0 {
		sum, columns = sumRowMULX(&lookup[0], len(lookup), &columns[0].fraction, count, a), columns[count:]
	}
	for _, c := range columns {
		i, _ := bits.Mul64(a*c.fraction, uint64(len(lookup)))
		sum += c.power * int64(lookup[i])
	}
	return sum
}
