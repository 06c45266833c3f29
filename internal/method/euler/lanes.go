package euler

import (
	"math"
	"math/big"
	"unsafe"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

const (
	lanes = residue.Lanes

	// The lengths of 2^W/p^k up to which lanePowers beats longPowers (BenchmarkPowers). They must stay
	// below the 2040 limbs that squareLanes can sum, and the 511 of squareDoubles.
	maxLaneBits   = 52 * 800
	maxDoubleBits = 43 * 400

	// groupsPerCarry groups of 8 limbs below 2^52 sum to less than 2^62.
	groupsPerCarry = 128
	legendreBatch  = 48
)

// lanePowers runs a chain for 8 primes at once. With AVX-512 IFMA the limbs are integers of 52 bits;
// with AVX2 or NEON they have 43 bits and are held in doubles. Limb i of lane l is word 8i+l.
type lanePowers struct {
	chain
	doubles bool
	buffers [2][]uint64
	pending []uint64 // signed sums of limbs, as integers, not yet carried
	groups  int      // in pending
	touched int      // the limbs of pending before this one are 0
	sum     []uint64 // 1 + the rest of the sum, with a limb before the point
}

func newLanePowers(p *plan) *lanePowers {
	l := &lanePowers{chain: chain{limbFormat: limbFormat{limbBits: 52, block: 4, slack: 12}, k: int(p.k), scale: p.bits}}
	l.doubles = p.Kernel.Doubles()
	if l.doubles {
		l.limbFormat = limbFormat{limbBits: 43, block: 2, slack: 10}
	}
	longest := min(p.bits, int(p.chainBits()))/l.limbBits + 16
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
	l.invert(x, primes)
	for i, step := range l.steps {
		if known := len(x); known < step.limbs*lanes {
			x = x[:step.limbs*lanes]
			clear(x[known:])
		}
		square := l.buffers[i&1][:(1+step.limbs)*lanes]
		l.square(square[lanes:], x)
		if step.timesP { // the only way to a skip of 0
			l.scaleBy(square, primes)
		}
		x = square[step.skip*lanes:]
	}
	return x
}

// invert sets dst to the first limbs of the seed. Like square, it may write one limb more.
func (l *lanePowers) invert(dst []uint64, primes *[lanes]uint32) {
	limbs := len(dst) / lanes
	if !l.doubles {
		invertLanes(&dst[0], limbs, &primes[0], l.exponent)
		return
	}
	var divisors, inverses [lanes]float64
	for i, p := range primes {
		q := int64(p)
		for range l.exponent - 1 {
			q *= int64(p)
		}
		divisors[i], inverses[i] = float64(q), 1<<43/float64(q)
	}
	invertDoubles(&dst[:len(dst)+lanes][0], limbs+1, &divisors, &inverses)
	carryDoubles(&dst[0], limbs+1)
}

// square sets dst to the first limbs of x².
func (l *lanePowers) square(dst, x []uint64) {
	limbs := len(dst) / lanes
	if !l.doubles {
		squareLanes(&dst[0], &x[0], limbs/4)
		return
	}
	squareDoubles(&dst[:len(dst)+lanes][0], &x[0], limbs/2)
	carryDoubles(&dst[0], limbs+1)
}

// scaleBy sets x to the primes times x without its first limb.
func (l *lanePowers) scaleBy(x []uint64, primes *[lanes]uint32) {
	limbs := len(x) / lanes
	if !l.doubles {
		scaleLanes(&x[0], limbs-1, &primes[0])
		return
	}
	factors := toDoubles(primes)
	scaleDoubles(&x[0], limbs-1, &factors)
	carryDoubles(&x[0], limbs)
}

func toDoubles[T int32 | uint32](integers *[lanes]T) (doubles [lanes]float64) {
	for i, n := range integers {
		doubles[i] = float64(n)
	}
	return doubles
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
		for i := 0; l.doubles && i < len(x); i++ {
			x[i] = uint64(int64(math.Float64frombits(x[i])))
		}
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
		sum := &l.pending[l.zeros*lanes]
		if l.doubles {
			factors := toDoubles(signs)
			addDoubles(sum, &x[0], limbs, &factors)
		} else {
			addLanes(sum, &x[0], limbs, &signs[0])
		}
		l.touched = min(l.touched, l.zeros)
	}
	l.groups++
	if l.groups == groupsPerCarry {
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
		l.sum[i], carry = uint64(carry)&(1<<l.limbBits-1), carry>>l.limbBits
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
func setSigns(signs []int32, d arith.Discriminant, primes []uint32, kernel job.Kernel) {
	for kernel == job.IFMA && len(primes) >= legendreBatch && primes[0] > 2 {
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
