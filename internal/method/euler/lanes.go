package euler

import (
	"math/big"
	"unsafe"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

const (
	lanes = residue.Lanes

	// maxLaneBits is the length of 2^W/p^k up to which lanePowers beats longPowers
	// (BenchmarkPowers). It must stay below the 2040 limbs that squareLanes can sum.
	maxLaneBits = 52 * 800

	// groupsPerCarry groups of 8 limbs below 2^52 sum to less than 2^62.
	groupsPerCarry = 128
	legendreBatch  = 48
)

// lanePowers runs a chain for 8 primes at once on 52-bit limbs, with AVX-512 IFMA.
// Limb i of lane l is word 8i+l.
type lanePowers struct {
	chain
	buffers [2][]uint64
	pending []uint64 // signed sums of limbs, not yet carried
	groups  int      // in pending
	touched int      // the limbs of pending before this one are 0
	sum     []uint64 // 1 + the rest of the sum, with a limb before the point
}

func newLanePowers(p *plan) *lanePowers {
	l := &lanePowers{chain: chain{limbFormat: limbFormat{limbBits: 52, block: 4, slack: 12}, k: int(p.k), scale: p.bits}}
	longest := min(p.bits, maxLaneBits)/l.limbBits + 16
	l.buffers = [2][]uint64{makeLimbs(longest), makeLimbs(longest)}
	l.pending, l.sum = makeLimbs(l.sumLimbs()), make([]uint64, 1+l.sumLimbs())
	l.sum[0], l.touched = 1, l.sumLimbs()
	return l
}

func makeLimbs(n int) []uint64 { return unsafe.Slice(&residue.MakeVecs(n)[0][0], n*lanes) }

// power is p^−k after l.zeros zero limbs, for 8 rising primes.
func (l *lanePowers) power(primes *[lanes]uint32) []uint64 {
	l.cover(primes[0], primes[lanes-1])
	x := l.buffers[1][:l.seedLimbs*lanes]
	invertLanes(&x[0], l.seedLimbs, &primes[0], l.exponent)
	for i, step := range l.steps {
		if known := len(x); known < step.limbs*lanes {
			x = x[:step.limbs*lanes]
			clear(x[known:])
		}
		square := l.buffers[i&1][:(1+step.limbs)*lanes]
		squareLanes(&square[lanes], &x[0], step.limbs/l.block)
		if step.timesP { // the only way to a skip of 0
			scaleLanes(&square[0], step.limbs, &primes[0])
		}
		x = square[step.skip*lanes:]
	}
	return x
}

// fillLanes repeats the last of 1 to 8 primes.
func fillLanes(primes []uint32) (group [lanes]uint32) {
	for i := range group {
		group[i] = primes[min(i, len(primes)-1)]
	}
	return group
}

// set sets dst[i] to within 2 of 2^W/primes[i]^k.
func (l *lanePowers) set(dst []big.Int, primes []uint32) {
	for first := 0; first < len(primes); first += lanes {
		group := fillLanes(primes[first:])
		x := l.power(&group)
		for i := range min(lanes, len(primes)-first) {
			l.setScaled(&dst[first+i], x[i:], lanes, l.zeros)
		}
	}
}

func (l *lanePowers) add(primes []uint32, signs []int32) {
	for ; len(primes) >= lanes; primes, signs = primes[lanes:], signs[lanes:] {
		l.addGroup((*[lanes]uint32)(primes), (*[lanes]int32)(signs))
	}
	if len(primes) > 0 {
		group, padded := fillLanes(primes), [lanes]int32{}
		copy(padded[:], signs)
		l.addGroup(&group, &padded)
	}
}

func (l *lanePowers) addGroup(primes *[lanes]uint32, signs *[lanes]int32) {
	x := l.power(primes)
	if limbs := min(len(x), len(l.pending)-l.zeros*lanes) / lanes; limbs > 0 {
		addLanes(&l.pending[l.zeros*lanes], &x[0], limbs, &signs[0])
		l.touched = min(l.touched, l.zeros)
	}
	if l.groups++; l.groups == groupsPerCarry {
		l.carry()
	}
}

// carry moves what is pending into the sum.
func (l *lanePowers) carry() {
	var carry int64
	for i := len(l.sum) - 1; i > 0; i-- {
		carry += int64(l.sum[i])
		if i > l.touched {
			v := (*[lanes]uint64)(l.pending[(i-1)*lanes:])
			carry += int64(v[0] + v[1] + v[2] + v[3] + v[4] + v[5] + v[6] + v[7])
		}
		l.sum[i], carry = uint64(carry)&(1<<52-1), carry>>52
	}
	l.sum[0] += uint64(carry)
	clear(l.pending[l.touched*lanes:])
	l.groups, l.touched = 0, l.sumLimbs()
}

func (l *lanePowers) total() *big.Int {
	l.carry()
	total := l.setScaled(new(big.Int), l.sum, 1, -1)
	return total.Sub(total, new(big.Int).Lsh(big.NewInt(1), uint(l.scale)))
}

// setSigns sets signs[i] to χ_D(primes[i]), for rising primes.
func setSigns(signs []int32, d arith.Discriminant, primes []uint32, hasLanes bool) {
	for hasLanes && len(primes) >= legendreBatch && primes[0] > 2 {
		for i, p := range primes[:legendreBatch] {
			rest := int64(d) % int64(p)
			signs[i] = int32(rest + rest>>63&int64(p))
		}
		legendreLanes(&signs[0], &primes[0])
		primes, signs = primes[legendreBatch:], signs[legendreBatch:]
	}
	for i, p := range primes {
		signs[i] = int32(d.Chi(uint64(p)))
	}
}
