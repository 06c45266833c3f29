package abelian

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/ntt"
)

// Modulo a prime that has a root of unity z of order u, the conjugates of an element are sums
//
//	Σ_i a_i·w_(i+j),
//
// which for all j are the middle of one product of polynomials. There are two ways to write them so.
//
// Bluestein's serves any order. With T(t) = t(t−1)/2 we have ij = T(i+j) − T(i) − T(j). So the value of
// Σ c_i·z^i at z^j is z^−T(j) times that sum, for a_i = c_i·z^−T(i) and w_t = z^T(t).
//
// Rader's serves a prime order, with a primitive root g. The subfield of degree h has the basis of Gauss's
// periods w_t = Σ_s z^(g^(t+hs)), which its Galois group shifts. So the a_i are coordinates on that basis,
// and there are only h of them.
//
// Both i and j are cut into blocks of half a transform's size. One block would often be fastest, but a
// prime must be 1 modulo both u and the size, and with a large size there are too few below 2^50.

// A layout is what that computation needs to know, whatever the prime.
type layout struct {
	order, terms, size, block int        // terms is the number of the a_i
	indices                   []uint32   // w_t is the power of z, or the period, with this number
	wanted                    [][]uint32 // for each block of j, the offsets in it of the conjugates
	shift                     int        // Bluestein's −Σ T(j) mod u, over the j prime to u
	cosets                    []uint32   // Rader's g^t mod u for t < u − 1; nil for Bluestein's way
}

func blockCount(n, block int) int { return (n + block - 1) / block }

// extent is the number of i and of j, in the subfield of the given index. The index 1 stands for
// Bluestein's way, and any other for Rader's.
func extent(order, index int) (terms, sums int) {
	if index == 1 {
		return cyclo.Degree(order), order
	}
	return (order - 1) / index, (order - 1) / index
}

// transformSize is the best size that leaves enough primes for a norm of so many bits, and the time
// of its transforms for one prime.
func transformSize(kernel job.Kernel, order, index int, normBits float64) (best int, seconds float64) {
	terms, sums := extent(order, index)
	for size := ntt.Size(1); size <= ntt.Size(2*sums); size *= 2 {
		primes := 0x1p50 / 35 / float64(cyclo.Degree(int(primeStep(order, size)))) // by the prime number theorem
		in, out := float64(blockCount(terms, size/2)), float64(blockCount(sums, size/2))
		cost := (2*(in+out) - 1 + 0.7*in*out) * ntt.Seconds(kernel, size)
		if best == 0 || cost < seconds && primes > normBits/36+100 {
			best, seconds = size, cost
		}
	}
	return best, seconds
}

func newLayout(order, index, size int) *layout {
	terms, sums := extent(order, index)
	l := &layout{order: order, terms: terms, size: size, block: min(sums, size/2)}
	l.wanted = make([][]uint32, blockCount(sums, l.block))
	l.indices = make([]uint32, 2*len(l.wanted)*l.block)
	for t := range l.indices {
		l.indices[t] = uint32(t % terms)
		if index == 1 {
			l.indices[t] = uint32(t * (t - 1) / 2 % order)
		}
	}
	for j := range sums {
		if index > 1 || arith.GCD(uint64(j), uint64(order)) == 1 {
			l.wanted[j/l.block] = append(l.wanted[j/l.block], uint32(j%l.block))
			l.shift = (l.shift + order - int(l.indices[j])) % order
		}
	}
	if index > 1 {
		g := arith.PrimitiveRoot(uint64(order))
		l.shift, l.cosets = 0, []uint32{1}
		for t := range order - 2 {
			l.cosets = append(l.cosets, uint32(uint64(l.cosets[t])*g%uint64(order)))
		}
	}
	return l
}

// coordinates are the integers behind the a_i, for the numerators of an element of the layout's subfield.
func (l *layout) coordinates(numerators []*big.Int) []*big.Int {
	if l.cosets == nil {
		return slices.Clone(numerators)
	}
	onPeriods := cyclo.Zeros(l.terms)
	for i, c := range onPeriods { // 1 is minus the sum of the periods, and z^(u−1) has no numerator
		c.Neg(numerators[0])
		if int(l.cosets[i]) < len(numerators) {
			c.Add(c, numerators[l.cosets[i]])
		}
	}
	return onPeriods
}
