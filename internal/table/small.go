package table

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// smallBound is the greatest number that is tabled by value, for factoring numbers up to last. It
// is at least √last, and up to a limit so large that two entries are enough for any number.
func smallBound(last uint64) int {
	return max(int(arith.Isqrt(last))+1, int(min(math.Pow(float64(last), 2.0/3), 8192)), 4)
}

// small is the numbers at which the divisor function is tabled: entry a ≤ bound stands for a, and
// the others for the higher powers of the primes up to √last.
type small struct {
	bound   uint64
	primes  []sievingPrime // odd, up to √last
	twos    []uint32       // the entries of 1, 2, 4, …
	entries []entry
}

type sievingPrime struct {
	p              uint64
	inverse, limit uint64   // p | n exactly when n·inverse ≤ limit, and then n·inverse = n/p
	powers         []uint32 // the entries of 1, p, p², …
}

// An entry is the product of two earlier ones: coprime ones, or else a prime and a power of it.
type entry struct {
	left, right uint32
	primePower  bool
}

func newSmall(last uint64) *small {
	bound, root := uint64(smallBound(last)), arith.Isqrt(last)
	s := &small{bound: bound, entries: make([]entry, bound+1)}
	for _, prime := range arith.AppendPrimes(nil, 2, bound+1) {
		p, powers := uint64(prime), []uint32{1}
		for q := p; q <= max(last, bound) && (q <= bound || p <= max(root, 2)); q *= p {
			e := entry{prime, powers[len(powers)-1], true}
			if q > bound {
				powers, s.entries = append(powers, uint32(len(s.entries))), append(s.entries, e)
				continue
			}
			powers, s.entries[q] = append(powers, uint32(q)), e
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
func (s *small) size() int { return ceilDiv(len(s.entries), residue.Lanes) * residue.Lanes }

// values sets dst to f_r at each entry, in the ring's form. With twist = 0, f is σ. Otherwise it is
// ρ, for the numbers whose odd part n′ has χ4(n′) = twist: ρ_r(2^v·n′) = (1 − twist·2^(vr))·σ¹_r(n′).
func (s *small) values(dst []uint64, ring *residue.Ring, m modulus, r uint64, twist int) {
	dst[1] = m.one
	two := m.pow(m.enter(2), r)
	for v, power := 1, two; twist != 0 && v < len(s.twos); v, power = v+1, m.Mul(power, two) {
		if dst[s.twos[v]] = m.Sub(m.one, power); twist < 0 {
			dst[s.twos[v]] = m.Add(m.one, power)
		}
	}
	for i := 2; i < len(s.entries); i++ {
		switch e := s.entries[i]; {
		case !e.primePower:
			dst[i] = m.Mul(dst[e.left], dst[e.right])
		case twist != 0 && e.left == 2:
		case e.right != 1: // 1 + x + … + x^e, for x = χ(p)·p^r
			dst[i] = m.Add(m.one, m.Mul(m.Sub(dst[e.left], m.one), dst[e.right]))
		case twist != 0 && i%4 == 3:
			dst[i] = m.Sub(m.one, m.pow(m.enter(uint64(i)), r))
		default:
			dst[i] = m.Add(m.one, m.pow(m.enter(uint64(i)), r))
		}
	}
	for i := 0; i < len(dst); i += residue.Lanes {
		lanes := (*[residue.Lanes]uint64)(dst[i:])
		for lane, x := range lanes {
			lanes[lane] = m.Mul(1, x)
		}
		*lanes = ring.Set(*lanes)
	}
}
