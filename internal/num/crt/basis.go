// Package crt rebuilds integers and fractions from their residues, in subquadratic time.
package crt

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// leafPrimes is the most primes handled on bare words, without a tree; see BenchmarkBasis.
const leafPrimes = 16

// Basis is a set of distinct primes p_i, or of any coprime words, with product M. It is immutable.
type Basis struct {
	primes   []uint64
	inverses []uint64 // (M/p_i)^−1 mod p_i
	root     *node
}

// A node holds the product of primes[from:to].
type node struct {
	from, to    int
	product     big.Int
	left, right *node
}

// NewBasis prepares the distinct primes for Combine.
func NewBasis(primes []uint64) *Basis {
	words := make([]uint64, 2*len(primes))
	b := &Basis{primes: words[:len(primes)], inverses: words[len(primes):]}
	copy(b.primes, primes)
	b.root = b.build(0, len(primes))
	// A = Σ M/p_i is M/p_i modulo each p_i.
	for i := range b.inverses {
		b.inverses[i] = 1
	}
	a := b.Sum(b.inverses)
	if b.root.left == nil {
		b.invertLeaf(b.root, a)
		return b
	}
	fraction, _ := bigmath.QuoRem(a.Lsh(a, b.root.places()), b.Product())
	b.invert(b.root, fraction)
	return b
}

func (b *Basis) build(from, to int) *node {
	n := &node{from: from, to: to}
	if to-from > leafPrimes {
		n.left, n.right = b.build(from, (from+to)/2), b.build((from+to)/2, to)
		bigmath.Mul(&n.product, &n.left.product, &n.right.product)
		return n
	}
	product := append(make([]big.Word, 0, to-from+1), 1)
	for _, p := range b.primes[from:to] {
		product = timesWord(product, p)
	}
	n.product.SetBits(product)
	return n
}

// places is the bits after the point that invert keeps, in whole words. Each level loses
// one in the last place, which is under 2^−64/n.product, and under 2^−64 of a unit in the end.
func (n *node) places() uint { return 64 * uint(len(n.product.Bits())+1) }

// invert fills in the inverses below n, given A/n.product modulo 1 in fixed point. A child's is that
// times its sibling's product, so no level needs a division (Bernstein's scaled remainder tree).
func (b *Basis) invert(n *node, fraction *big.Int) {
	var x big.Int
	if n.left == nil {
		x.Rsh(x.Mul(fraction, &n.product), n.places()-1)
		b.invertLeaf(n, x.Rsh(x.Add(&x, big.NewInt(1)), 1))
		return
	}
	for _, pair := range [2][2]*node{{n.left, n.right}, {n.right, n.left}} {
		child, sibling := pair[0], pair[1]
		words := bigmath.Mul(&x, fraction, &sibling.product).Bits()
		x.SetBits(words[:min(uint(len(words)), n.places()/64)])
		b.invert(child, x.Rsh(&x, n.places()-child.places()))
	}
}

// invertLeaf fills in the inverses of a leaf, given a ≡ A modulo its product.
func (b *Basis) invertLeaf(n *node, a *big.Int) {
	leaf, cofactors := b.primes[n.from:n.to], b.inverses[n.from:n.to]
	clear(cofactors)
	for _, word := range slices.Backward(a.Bits()) {
		for i, p := range leaf { // independent chains, so that their divisions overlap
			_, cofactors[i] = bits.Div64(cofactors[i], uint64(word), p)
		}
	}
	for i, p := range leaf {
		inverse, ok := arith.InvMod(cofactors[i], p)
		if !ok {
			panic("crt: the moduli of a basis must be coprime")
		}
		cofactors[i] = inverse
	}
}

// Product is M. The caller must not change it.
func (b *Basis) Product() *big.Int { return &b.root.product }

// Inverses lists (M/p_i)^−1 mod p_i. The caller must not change them.
func (b *Basis) Inverses() []uint64 { return b.inverses }

// Combine is the integer in [0, M) that is residues[i] modulo p_i.
func (b *Basis) Combine(residues []uint64) *big.Int { return b.reduce(b.lift(residues)) }

// lift is some integer that is residues[i] modulo p_i.
func (b *Basis) lift(residues []uint64) *big.Int {
	weights := make([]uint64, len(b.primes))
	for i, p := range b.primes {
		weights[i] = arith.MulMod(b.inverses[i], residues[i], p)
	}
	return b.Sum(weights)
}

// reduce is x modulo M, in [0, M). It overwrites x.
func (b *Basis) reduce(x *big.Int) *big.Int {
	negative := x.Sign() < 0
	_, rest := bigmath.QuoRem(x.Abs(x), b.Product())
	if negative && rest.Sign() != 0 {
		rest.Sub(b.Product(), rest)
	}
	return rest
}

// Sum is Σ weights[i] · M/p_i for weights[i] < p_i, not reduced modulo M.
func (b *Basis) Sum(weights []uint64) *big.Int { return b.sum(b.root, weights) }

func (b *Basis) sum(n *node, weights []uint64) *big.Int {
	if n.left == nil {
		return leafSum(b.primes[n.from:n.to], weights[n.from:n.to])
	}
	left := bigmath.Mul(new(big.Int), b.sum(n.left, weights), &n.right.product)
	right := bigmath.Mul(new(big.Int), b.sum(n.right, weights), &n.left.product)
	return left.Add(left, right)
}

// leafSum keeps sum/product = Σ weights[i]/primes[i] over the primes so far.
func leafSum(primes, weights []uint64) *big.Int {
	var storage [leafPrimes + 1]big.Word
	product := append(storage[:0], 1)
	sum := make([]big.Word, len(primes)+2)
	for i, p := range primes {
		// sum ← sum·p + weight·product, where sum has at most one word more than product.
		var carry, otherCarry uint64
		for w, word := range product {
			var low uint64
			carry, low = mulAdd(uint64(sum[w]), p, carry, 0)
			otherCarry, low = mulAdd(uint64(word), weights[i], otherCarry, low)
			sum[w] = big.Word(low)
		}
		high, low := mulAdd(uint64(sum[len(product)]), p, carry, otherCarry)
		sum[len(product)], sum[len(product)+1] = big.Word(low), big.Word(high)
		product = timesWord(product, p)
	}
	return new(big.Int).SetBits(sum)
}

// timesWord multiplies x by y in place, growing it if needed.
func timesWord(x []big.Word, y uint64) []big.Word {
	var carry, low uint64
	for w, word := range x {
		carry, low = mulAdd(uint64(word), y, carry, 0)
		x[w] = big.Word(low)
	}
	if carry != 0 {
		x = append(x, big.Word(carry))
	}
	return x
}

// mulAdd is a·b + c + d, which always fits two words.
func mulAdd(a, b, c, d uint64) (high, low uint64) {
	high, low = bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	high += carry
	low, carry = bits.Add64(low, d, 0)
	return high + carry, low
}
