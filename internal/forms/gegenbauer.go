package forms

import "github.com/quadl/quadl/internal/num/residue"

// Brackets evaluates the Rankin–Cohen bracket sums of one shape in one ring. It is safe for concurrent use.
//
// With K = k − 1, u = (s² − m)/4 and γ_n = n(2K−n+1)/((K−n)(K−n+1)), Q_j is C(K−j, j)·H_j for
//
//	H_0 = 1,    H_{j+1} = (s² + (γ_{2j} + γ_{2j+1})·u)·H_j − γ_{2j}·γ_{2j−1}·u²·H_{j−1}.
//
// Put t = m − s² and H_j = λ_j·h_j, with λ_0 = λ_1 = 1 and λ_{j+1} = −γ_{2j}·γ_{2j−1}·λ_{j−1}/16. Then
//
//	h_{j+1} = (slope_j·t + ratio_j·m)·h_j + t²·h_{j−1},
//
// which takes three products and two reductions.
type Brackets struct {
	shape Shape
	ring  *residue.Ring
	ratio []residue.Vec // λ_j/λ_{j+1}
	slope []residue.Vec // −ratio_j·(1 + (γ_{2j} + γ_{2j+1})/4)
	scale []residue.Vec // Q_j/h_j, for each column

	constants [weightEntry]residue.Vec // the first entries of a dictionary
	weights   []residue.Vec            // of the h_j, for each column; nil unless it is Weighted
	moments   *staircase               // if not nil, the row holds moments, and ratio, slope and scale are nil
	across    bool                     // the lanes hold eight values of j; see SumsModulo
	passes    int                      // over the terms: one for each j, or for each eight if across
}

// NewBrackets prepares a ring. It can fail only if a modulus has a factor below 2k.
func NewBrackets(ring *residue.Ring, shape Shape) (brackets *Brackets, ok bool) {
	count, k1 := shape.Brackets(), uint64(shape.K-1)
	words := make([]uint64, count)
	// Each constant is a ratio of products of words; one inversion at the end serves them all.
	// list has an element for each j: 1 for j < from, and term(j) after that.
	list := func(from int, term func(j uint64) uint64) []residue.Vec {
		for j := range words {
			words[j] = 1
			if j >= from {
				words[j] = term(uint64(j))
			}
		}
		vecs := residue.MakeVecs(count)
		ring.Load(vecs, words)
		return vecs
	}
	gammaTop := func(n uint64) uint64 { return n * (2*k1 - n + 1) }
	gammaBottom := func(n uint64) uint64 { return (k1 - n) * (k1 - n + 1) }
	lambdaTop := list(2, func(j uint64) uint64 { return gammaTop(2*j - 2) })
	lambdaBottom := list(2, func(j uint64) uint64 { return 16 * gammaBottom(2*j-2) })
	ring.Mul(lambdaTop, lambdaTop, list(2, func(j uint64) uint64 { return gammaTop(2*j - 3) }))
	ring.Mul(lambdaBottom, lambdaBottom, list(2, func(j uint64) uint64 { return gammaBottom(2*j - 3) }))
	if count > 2 {
		ring.Scale(lambdaTop[2:], lambdaTop[2:], ring.Int(-1))
	}
	ring.RunningProducts(lambdaTop, 2)
	ring.RunningProducts(lambdaBottom, 2)
	binomialTop := list(1, func(j uint64) uint64 { return (k1 - 2*j + 1) * (k1 - 2*j + 2) })
	binomialBottom := list(1, func(j uint64) uint64 { return j * (k1 - j + 1) })
	ring.RunningProducts(binomialTop, 1)
	ring.RunningProducts(binomialBottom, 1)
	// At index j+1: 1 + (γ_{2j} + γ_{2j+1})/4 = (e + K(K+1))/(2e), for e = (K−2j)² − 1.
	e := func(next uint64) uint64 { return (k1 - 2*next + 1) * (k1 - 2*next + 3) }
	slope := list(1, func(next uint64) uint64 { return e(next) + k1*(k1+1) })
	slopeBottom := list(1, func(next uint64) uint64 { return 2 * e(next) })

	inverses := residue.MakeVecs(4 * count)
	for i, part := range [][]residue.Vec{lambdaTop, lambdaBottom, binomialBottom, slopeBottom} {
		copy(inverses[i*count:], part)
	}
	if count > 1 && !ring.InvertAll(inverses) {
		return nil, false
	}
	lambda, overLambda, ratio := lambdaTop, lambdaBottom, slopeBottom[1:]
	ring.Mul(lambda, lambdaTop, inverses[count:])
	ring.Mul(overLambda, lambdaBottom, inverses)
	ring.Mul(ratio, lambda, overLambda[1:])
	ring.Mul(slope, slope, inverses[3*count:])
	ring.Mul(slope[1:], slope[1:], ratio)
	ring.Scale(slope, slope, ring.Int(-1))
	ring.Mul(binomialTop, binomialTop, inverses[2*count:])
	ring.Mul(binomialTop, binomialTop, lambda)

	scale := inverses[:shape.Columns]
	for column := range scale {
		scale[column] = binomialTop[shape.Bracket(column)]
	}
	return &Brackets{shape: shape, ring: ring, passes: count, ratio: ratio, slope: slope[1:], scale: scale, constants: firstEntries(ring)}, true
}

// firstEntries is the residues of a dictionary's constants, but for the weights.
func firstEntries(ring *residue.Ring) [weightEntry]residue.Vec {
	var halves [residue.Lanes]uint64
	for lane, p := range ring.Moduli() {
		halves[lane] = p/2 + 1
	}
	return [...]residue.Vec{oneEntry: ring.One(), minusOneEntry: ring.Int(-1), halfEntry: ring.Set(halves)}
}

// Ring is the ring of the sums.
func (b *Brackets) Ring() *residue.Ring { return b.ring }

// width is the number of Vecs in a row of sums.
func (b *Brackets) width() int {
	if b.moments != nil {
		return b.moments.starts[b.shape.Columns]
	}
	return len(b.scale)
}
