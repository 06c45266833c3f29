package sums

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
)

// small lists the numbers at which the divisor function is stored, which are called entries. Its value at
// any n ≤ last is a product of a few stored values (factors.go). Up to smallBound, entry a stands for the
// number a. The later entries stand for the powers, above that bound, of the primes up to √last.
type small struct {
	primes  []sievingPrime // odd, up to √last
	twos    []primePower   // 1, 2, 4, …
	entries []entry
}

// smallBound is at least √last. Up to a limit it is so large that two entries make any number.
func smallBound(last uint64) int {
	return max(int(arith.Isqrt(last))+1, int(min(math.Pow(float64(last), 2.0/3), 8192)), 4)
}

// smallSize is at least the size of the list for last, and a multiple of 8.
func smallSize(last uint64) int { return (smallBound(last)*7/4 + 128) &^ 7 }

type sievingPrime struct {
	p              uint64
	inverse, limit uint64       // p | n exactly when n·inverse ≤ limit, and then n·inverse = n/p
	powers         []primePower // 1, p, p², …
}

// A primePower is the entry of p^e. Its room is the greatest a for which a·p^e is within smallBound, and
// so is an entry too. If p^e is itself above that bound, its room is 1.
type primePower struct{ entry, room uint32 }

// An entry is the product of the two earlier entries left and right. These are coprime, unless the entry is
// a prime power p^e: then left is p, and right is p^(e−1).
type entry struct {
	left, right  uint32
	isPrimePower bool
}

func newSmall(last uint64) *small {
	bound, root := uint64(smallBound(last)), arith.Isqrt(last)
	s := &small{entries: make([]entry, bound+1)}
	for _, prime := range arith.AppendPrimes(nil, 2, bound+1) {
		p, powers := uint64(prime), []primePower{{entry: 1}}
		for q := p; q <= max(last, bound) && (q <= bound || p <= max(root, 2)); q *= p {
			e := entry{prime, powers[len(powers)-1].entry, true}
			if q > bound {
				powers, s.entries = append(powers, primePower{uint32(len(s.entries)), 1}), append(s.entries, e)
				continue
			}
			powers, s.entries[q] = append(powers, primePower{uint32(q), uint32(bound / q)}), e
			for rest := uint64(2); rest*q <= bound; rest++ { // a higher power of p overwrites a lower one
				s.entries[rest*q] = entry{uint32(q), uint32(rest), false}
			}
		}
		if p == 2 {
			s.twos = powers
		} else if p <= root {
			s.primes = append(s.primes, sievingPrime{p, arith.InvWord(p), math.MaxUint64 / p, powers})
		}
	}
	return s
}

// size is the number of entries, rounded up to whole vectors.
func (s *small) size() int { return route.CeilDiv(len(s.entries), residue.Lanes) * residue.Lanes }

// values sets dst to f_r at each entry, in the ring's form. With twist = 0, f is σ. Otherwise it is
// ρ, for the numbers whose odd part n′ has χ4(n′) = twist: ρ_r(2^v·n′) = (1 − twist·2^(vr))·σ¹_r(n′).
func (s *small) values(dst []uint64, ring residue.Uniform, m arith.Modulus, r uint64, twist int) {
	dst[1] = m.One
	two := m.Power(m.Enter(2), r)
	for v, power := 1, two; twist != 0 && v < len(s.twos); v, power = v+1, m.Mul(power, two) {
		dst[s.twos[v].entry] = m.Sub(m.One, power)
		if twist < 0 {
			dst[s.twos[v].entry] = m.Add(m.One, power)
		}
	}
	for i := 2; i < len(s.entries); i++ {
		e := s.entries[i]
		switch {
		case !e.isPrimePower:
			dst[i] = m.Mul(dst[e.left], dst[e.right])
		case twist != 0 && e.left == 2:
		case e.right != 1: // 1 + x + … + x^e, for x = χ(p)·p^r
			dst[i] = m.Add(m.One, m.Mul(m.Sub(dst[e.left], m.One), dst[e.right]))
		case twist != 0 && i%4 == 3:
			dst[i] = m.Sub(m.One, m.Power(m.Enter(uint64(i)), r))
		default:
			dst[i] = m.Add(m.One, m.Power(m.Enter(uint64(i)), r))
		}
	}
	for lanes := range slices.Chunk(dst, residue.Lanes) {
		for lane, x := range lanes {
			lanes[lane] = m.Leave(x)
		}
		*(*residue.Vec)(lanes) = ring.Set([residue.Lanes]uint64(lanes))
	}
}
