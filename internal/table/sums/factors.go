package sums

import "math/bits"

// A number n is factored as a prime above the sieve's, or 1, times three coprime entries of small.
// These are packed in a word, and the power of 2 is in the lowest. Three are enough: a new one is
// begun only if it would multiply with each earlier one to more than the bound, which is above √n.
const (
	layers    = 3
	entryBits = 21
	entryMask = 1<<entryBits - 1
	allOnes   = 1 | 1<<entryBits | 1<<(2*entryBits)
)

// A factorization is a number while it is sieved: rest times the entries.
type factorization struct{ rest, entries uint64 }

// sieve factors consecutive numbers from first on; it takes 0 for 1.
func (s *small) sieve(numbers []factorization, first uint64) {
	for i := range numbers {
		n := max(first+uint64(i), 1)
		twos := bits.TrailingZeros64(n)
		numbers[i] = factorization{n >> (twos & 63), allOnes - 1 + uint64(s.twos[twos].entry)}
	}
	least := max(first, 1)
	for index := range s.primes {
		prime := &s.primes[index]
		if prime.p*prime.p >= first+uint64(len(numbers)) {
			break
		}
		prime.divide(numbers, prime.p-1-(least-1)%prime.p+least-first)
	}
}

// divide moves the power of the prime, in each multiple from the i-th number on, to the first entry
// that has room for it.
func (prime *sievingPrime) divide(numbers []factorization, i uint64) {
	p, inverse, limit, once := prime.p, prime.inverse, prime.limit, prime.powers[1]
	for ; i < uint64(len(numbers)); i += p {
		number := &numbers[i]
		rest, power := number.rest*inverse, once
		for e := 2; rest*inverse <= limit; e++ {
			rest, power = rest*inverse, prime.powers[e]
		}
		// The layer is found without a branch, which could not be predicted.
		entries, room := number.entries, uint64(power.room)
		firstFull, secondFull := (room-entries&entryMask)>>63, (room-entries>>entryBits&entryMask)>>63
		shift := (firstFull + firstFull&secondFull) * entryBits & 63
		number.rest, number.entries = rest, entries+entries&(entryMask<<shift)*uint64(power.entry-1)
	}
}

// factorBlock sets the factors of the gaps in so many rows from firstRow on, a stream after another.
// A large prime of 0 stands for none. For ρ, the lowest entry also says what χ4 is at the odd part.
func (p *piece) factorBlock(entries, large []uint64, numbers []factorization, firstRow int) {
	step := p.period / p.level
	first := uint64(firstRow * step)
	p.small.sieve(numbers, first)
	var otherTwist uint64 // where the entries for χ4 = −1 begin
	if p.twisted() {
		otherTwist = uint64(p.small.size())
	}
	for stream, class := range p.gapClasses {
		entries, large := entries[stream*p.blockRows:][:p.blockRows], large[stream*p.blockRows:][:p.blockRows]
		for row, i := 0, class/p.level; row < len(entries); row, i = row+1, i+step {
			n, number := first+uint64(i), numbers[i]
			minus := n >> (bits.TrailingZeros64(n) & 63) >> 1 & 1
			entries[row], large[row] = number.entries+minus*otherTwist, number.rest&uint64(int64(1-number.rest)>>63)
		}
	}
}
