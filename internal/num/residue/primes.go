package residue

import (
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/num/arith"
)

const (
	// TwoAdicity is the e for which every prime of the sequence is 1 modulo 2^e.
	TwoAdicity = 25
	// MaxPrimes of the sequence are above 2^49.
	MaxPrimes = 450000
)

// PrimesFor is a number of primes, from the start of the sequence, whose product exceeds 2^bits.
func PrimesFor(bits int) int {
	if bits < 1e6 { // the first 40,000 are above 2^49.9
		return bits*10/499 + 1
	}
	return bits/49 + 1
}

var sequence struct {
	sync.Mutex
	primes []uint64
}

// Primes returns count terms, from the first given on, of the falling sequence of primes below
// 2^50 that are 1 mod 2^25 and 2 mod 3. The caller must not change them.
func Primes(first, count int) []uint64 {
	const stride = 3 << TwoAdicity
	sequence.Lock()
	defer sequence.Unlock()
	p := uint64(1<<PrimeBits + 1) // 2 mod 3
	if n := len(sequence.primes); n > 0 {
		p = sequence.primes[n-1]
	}
	for len(sequence.primes) < first+count {
		p -= stride
		if !hasSmallFactor(p) && passesProth(p) {
			sequence.primes = append(sequence.primes, p)
		}
	}
	return sequence.primes[first : first+count : first+count]
}

func hasSmallFactor(n uint64) bool {
	return n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0 || n%23 == 0 ||
		n%29 == 0 || n%31 == 0 || n%37 == 0 || n%41 == 0 || n%43 == 0 || n%47 == 0
}

// passesProth tests 3^((n−1)/2) ≡ −1, which for these n holds exactly when n is prime (Proth).
func passesProth(n uint64) bool {
	w, one := arith.NewMontgomery(n), -n%n
	power := one
	for bit := bits.Len64(n) - 1; bit >= 1; bit-- {
		power = w.Mul(power*(1+2*(n>>bit&1)), power)
	}
	return power == n-one
}
