package sieve

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
)

// MaxValue bounds the values, so that the sieving primes stay below 2^30.
const MaxValue = 1 << 60

// MaxSmoothBound is the largest SmoothBound. The roots of the primes up to it are found by trying each
// class of t, which also works for their powers.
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

// Inside is the sequence of the values (m − s²)/N that are positive integers, with one s out of each
// pair ±s. Up to sign, those s must form a single arithmetic progression. They do for N from 1 to 8,
// for N = 12, and for N = 16 if m is odd.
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
	if 2*root%seq.Step != 0 { // −root is in another class, so take the s of both signs in the class of root
		seq.Start -= (root + last) / seq.Step * seq.Step
	}
	if seq.Start <= last {
		seq.Len = int((last-seq.Start)/seq.Step) + 1
	}
	return seq
}

// S is the t-th value of s.
func (q Sequence) S(t int) int64 { return q.Start + q.Step*int64(t) }

// signed is the t-th value with its sign: (M − s²)/N.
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
