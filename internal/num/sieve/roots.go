package sieve

import (
	"math"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// The primes below smallBound are small, and the others are large.
const smallBound = 1024

// maxStep bounds Sequence.Step.
const maxStep = 16

// A root says that p divides n(t) for t ≡ t[0] and t ≡ t[1] mod p. If p | M there is only one such
// class, and t[1] is the constant never.
type root struct {
	p uint32
	t [2]uint32
}

// never is a place beyond the end of every round, even after listFirstMarks subtracts up to a prime from it.
const never = 1<<31 - 1

// A progression says that step, which is a power of the small prime p, divides n(t + step·i).
type progression struct {
	p, step, t     uint32
	inverse, limit uint64 // p | n exactly when n·inverse ≤ limit, and then n·inverse = n/p
}

func newProgression(p, step, t uint32) progression {
	return progression{p, step, t, arith.InvWord(uint64(p)), math.MaxUint64 / uint64(p)}
}

// progressions holds the progressions of all the small odd primes.
type progressions struct {
	// A prime up to SmoothBound has progressions for p, p², … up to some highest power. A term of a
	// lower one gives up one factor p, with no test. Only at the terms of the highest is the value
	// tested for further factors p.
	lower, highest []progression
	listed         []progression // the other primes, rising, whose factors become hits

	finder rootFinder // scratch space for set, and then for largeRoots
	group  [1][]root  // what largeRoots returns, if the roots fit the finder
}

// A rootFinder is the memory for finding roots on one thread.
type rootFinder struct {
	primes []uint32
	roots  []root
}

// find lists the roots of the primes from ≤ p < to, rising. The list is valid until the next call.
func (f *rootFinder) find(q Sequence, kernel job.Kernel, from, to uint64) []root {
	f.roots, from = keptRoots.appendRoots(f.roots[:0], q, from, to)
	if from < to {
		f.primes = arith.AppendPrimes(slices.Grow(f.primes[:0], int(to-from)/7), from, to)
		f.roots = q.appendRoots(kernel, slices.Grow(f.roots, len(f.primes)), f.primes)
	}
	return f.roots
}

// stepCofactors holds −1/r modulo step at [step][r], for each r that is prime to step.
var stepCofactors = func() (cofactors [maxStep + 1][maxStep]uint8) {
	for step := uint64(2); step <= maxStep; step++ {
		for r := range step {
			inverse, _ := arith.InvMod(r, step)
			cofactors[step][r] = uint8(step - inverse)
		}
	}
	return cofactors
}()

// stepInverse is 1/Step modulo a prime p > 7.
func (q Sequence) stepInverse(p uint32) uint64 {
	return (1 + uint64(p)*uint64(stepCofactors[q.Step][p%uint32(q.Step)])) / uint64(q.Step)
}

var progressionLists = sync.Pool{New: func() any { return new(progressions) }}

var rooters = sync.Pool{New: func() any { return new(rooter) }}

// appendRoots appends a root for each of the primes that divides some n(t). The primes must be above 7,
// so that they divide neither N nor Step.
func (q Sequence) appendRoots(kernel job.Kernel, dst []root, primes []uint32) []root {
	if len(primes) == 0 {
		return dst
	}
	rooter := rooters.Get().(*rooter)
	defer rooters.Put(rooter)
	rooter.kernel = kernel
	var sqrts, split [sqrtGroup]uint32
	for group := range slices.Chunk(primes, sqrtGroup) {
		rooter.squareRoots(sqrts[:], group, q.M)
		count := 0 // of the primes that have a square root of M, which move to the front
		for i, p := range group {
			r := sqrts[i]
			split[count], sqrts[count] = p, r
			count += int(^r >> 31) // 0 for noRoot
		}
		for i, prime := range split[:count] {
			// t = (±r − Start)/Step. As |Start| < 2^31, adding p·2^28 keeps it positive.
			p, r := uint64(prime), uint64(sqrts[i])
			inverse, base := q.stepInverse(prime), uint64(int64(p<<28)-q.Start)%p+p
			next := root{prime, [2]uint32{uint32((base + r) * inverse % p), uint32((base - r) * inverse % p)}}
			if r == 0 {
				next.t[1] = never
			}
			dst = append(dst, next)
		}
	}
	return dst
}

// lift appends the progressions of the next power of p. Each lies within one of the last power, so it
// tries the p classes of t in that.
func (q Sequence) lift(dst []progression, within progression) []progression {
	step := int64(within.p * within.step)
	for t := int64(within.t); t < step; t += int64(within.step) {
		if s := q.S(int(t)); (q.M-s*s)%(step*int64(q.N)) == 0 {
			dst = append(dst, progression{within.p, uint32(step), uint32(t), within.inverse, within.limit})
		}
	}
	return dst
}

// triedPrimes have their roots found by lift, since 3, 5 and 7 may divide N or Step. Each starts as
// the progression of p⁰, which is every t.
var triedPrimes = [...]progression{
	newProgression(3, 1, 0), newProgression(5, 1, 0), newProgression(7, 1, 0), newProgression(11, 1, 0), newProgression(MaxSmoothBound, 1, 0),
}

// set lists the progressions of a sequence.
func (all *progressions) set(q Sequence, kernel job.Kernel) {
	all.lower, all.highest, all.listed = all.lower[:0], all.highest[:0], all.listed[:0]
	for _, every := range triedPrimes {
		if every.p > q.SmoothBound {
			all.listed = q.lift(all.listed, every)
			continue
		}
		from := len(all.highest)
		all.highest = q.lift(all.highest, every)
		for step := every.p * every.p; int(step) <= min(q.Len/16, smallBound); step *= every.p {
			level := len(all.lower)
			all.lower, all.highest = append(all.lower, all.highest[from:]...), all.highest[:from]
			for _, within := range all.lower[level:] {
				all.highest = q.lift(all.highest, within)
			}
		}
	}
	for _, r := range all.finder.find(q, kernel, MaxSmoothBound+1, min(q.primeBound(), smallBound)) {
		next := newProgression(r.p, r.p, r.t[0])
		all.listed = append(all.listed, next)
		next.t = r.t[1]
		if next.t != never {
			all.listed = append(all.listed, next)
		}
	}
}

// largeRoots finds the roots of the large primes, rising. Each group is the task of one thread.
func (all *progressions) largeRoots(q Sequence, j job.Job) ([][]root, error) {
	const leastSpan = 1 << 14
	bound := q.primeBound()
	if bound <= smallBound {
		return nil, nil
	}
	if bound <= smallBound+leastSpan {
		all.group[0] = all.finder.find(q, j.Kernel, smallBound, bound)
		return all.group[:], nil
	}
	span := min(max(bound/uint64(16*j.Threads), leastSpan), 1<<20)
	groups, finders := make([][]root, (bound-smallBound+span-1)/span), make([]rootFinder, j.Threads)
	return groups, j.For(len(groups), func(worker, i int) error {
		from := smallBound + uint64(i)*span
		groups[i] = slices.Clone(finders[worker].find(q, j.Kernel, from, min(from+span, bound)))
		return nil
	})
}
