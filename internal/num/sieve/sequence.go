// Package sieve factors the values n = |m − s²|/N along an arithmetic progression of s. These are the
// arguments of the divisor functions in Sections 5 to 7 of the paper, which factors them one by one.
//
// An odd prime p divides a value exactly when s is a square root of m modulo p, so each prime up
// to the square root of the greatest value marks at most two progressions. What is left of a
// value after dividing by these and by 2 is 1 or a prime. That costs one modular square root for
// each prime, and about log log m divisions for each value.
package sieve

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
)

// MaxValue bounds the values, so that the sieving primes stay below 2^30.
const MaxValue = 1 << 60

// MaxSmoothBound is the last prime whose roots are found by trying each class.
const MaxSmoothBound = 13

// Sequence is the values n(t) = |M − s²|/N at s = Start + Step·t, for 0 ≤ t < Len.
// Each must be an integer from 1 to MaxValue, and N and Step have no prime factor above 7.
type Sequence struct {
	M           int64
	N           uint64
	Start, Step int64
	Len         int
	// The primes up to SmoothBound ≤ MaxSmoothBound go to Block.Smooth, which is faster than Block.Hits.
	SmoothBound uint32
}

// Inside is the sequence with one s out of each pair ±s for which s² < m and N | m − s².
// N must be such that these s form one class up to sign: 1 to 8, 12 and 16 are, for the last
// if m is odd.
func Inside(m, n uint64) Sequence {
	seq := Sequence{M: int64(m), N: n, Step: int64(n)}
	if n%4 == 0 { // (s + N/2)² ≡ s²
		seq.Step /= 2
	}
	root := int64(0)
	for (seq.M-root*root)%int64(n) != 0 {
		root++
		if root == seq.Step {
			return seq
		}
	}
	last := int64(arith.Isqrt(m - 1))
	seq.Start = root
	if 2*root%seq.Step != 0 { // the class of −root is another: take all of this one, of both signs
		seq.Start -= (root + last) / seq.Step * seq.Step
	}
	if seq.Start <= last {
		seq.Len = int((last-seq.Start)/seq.Step) + 1
	}
	return seq
}

// S is the t-th value of s.
func (q Sequence) S(t int) int64 { return q.Start + q.Step*int64(t) }

// signed is (M − s²)/N.
func (q Sequence) signed(t int) int64 { return (q.M - q.S(t)*q.S(t)) / int64(q.N) }

// Greatest is an upper bound on the values.
func (q Sequence) Greatest() uint64 {
	return uint64(max(q.M/int64(q.N), -q.signed(0), -q.signed(q.Len-1)))
}

// primeBound is more than every prime that the sieve needs.
func (q Sequence) primeBound() uint64 { return arith.Isqrt(q.Greatest()) + 1 }

// Primes is about how many primes the sieve needs. Half of them divide no value.
func (q Sequence) Primes() float64 {
	bound := float64(q.primeBound() + 8)
	return bound / (math.Log(bound) - 1)
}
