// Package sieve factors the values (m − s²)/N along an arithmetic progression of s.
//
// An odd prime p divides a value exactly when s is a square root of m modulo p, so each prime up
// to the square root of the greatest value marks at most two progressions. What is left of a
// value after dividing by these and by 2 is 1 or a prime.
package sieve

import "github.com/quadl/quadl/internal/num/arith"

// MaxValue bounds the values, so that the sieving primes stay below 2^30.
const MaxValue = 1 << 60

// Sequence is the values n(t) = |M − s²|/N at s = Start + Step·t, for 0 ≤ t < Len.
// Each must be an integer from 1 to MaxValue, and N and Step have no prime factor above 7.
type Sequence struct {
	M           int64
	N           uint64
	Start, Step int64
	Len         int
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
		if root++; root == seq.Step {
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

// fill sets values[i] = n(first + i), by finite differences.
func (q Sequence) fill(values []uint64, first int) {
	n := q.signed(first)
	step := q.signed(first+1) - n
	curve := -2 * q.Step * q.Step / int64(q.N)
	for i := range values {
		values[i] = uint64(max(n, -n))
		n += step
		step += curve
	}
}
