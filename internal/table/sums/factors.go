package sums

import "math/bits"

// A number n is factored as q·a·b·c. Here q is 1 or a prime too large to be sieved, and a, b and c are
// coprime entries of the list small, at which the divisor function is stored. The three entries are packed
// in one word, whose fields are called layers; the power of 2 is in the lowest layer.
//
// Three layers are enough. A prime power goes to a later layer only if its product with each earlier layer
// is above smallBound, which is above √n. So four layers would multiply to more than n.
const (
	layers    = 3
	entryBits = 21
	entryMask = 1<<entryBits - 1
	allOnes   = 1 | 1<<entryBits | 1<<(2*entryBits)
)

// A factorization is a number while it is sieved: the part not yet factored, times the three entries.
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

// divide visits the multiples of the prime, of which numbers[i] is the first. In each, it moves the whole
// power of the prime from the rest to the first layer that has room for that power.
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

// factorBlock factors n = gap/N for the block of gaps that starts at firstRow. It writes the packed entries
// and the large prime q, or 0 if there is none, one stream after another. For ρ there are two lists of
// values, for the two values of χ4 at the odd part of n, and the lowest layer points into the right list.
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
