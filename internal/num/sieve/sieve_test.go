package sieve

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

var levels = []uint64{1, 2, 3, 4, 5, 6, 7, 8, 12, 16}

func TestInsideHasOneOfEachPair(t *testing.T) {
	for _, n := range levels {
		for m := uint64(1); m < 700; m++ {
			if n == 16 && m%2 == 0 {
				continue
			}
			var got, want []int64
			for s := uint64(0); s*s < m; s++ {
				if (m-s*s)%n == 0 {
					want = append(want, int64(s))
				}
			}
			q := Inside(m, n)
			for i := range q.Len {
				got = append(got, max(q.S(i), -q.S(i)))
			}
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Fatalf("m = %d, N = %d: got %v, want %v", m, n, got, want)
			}
		}
	}
}

func TestSquareRootsMatchTheKroneckerSymbol(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	primes := slices.Concat(arith.AppendPrimes(nil, 3, 70000), arith.AppendPrimes(nil, 1<<30-50000, 1<<30),
		[]uint32{998244353, 469762049, 167772161})
	for round := range 8 {
		m := (rng.Int64N(1e12) - 5e11) * 3 * 65537
		for group := range slices.Chunk(primes, sqrtGroup) {
			var roots [sqrtGroup]uint32
			(&rooter{kernel: job.Kernels()[round%len(job.Kernels())]}).squareRoots(roots[:], group, m)
			for i, p := range group {
				r := int64(roots[i])
				if (roots[i] == noRoot) != (arith.Kronecker(m, uint64(p)) < 0) || roots[i] != noRoot && (m-r*r)%int64(p) != 0 {
					t.Fatalf("√%d mod %d: got %d", m, p, r)
				}
			}
		}
	}
}

func compareWithFactor(t *testing.T, q Sequence) {
	for _, q.SmoothBound = range []uint32{0, MaxSmoothBound} {
		compareBlocksWithFactor(t, q)
	}
}

func compareBlocksWithFactor(t *testing.T, q Sequence) {
	var seen atomic.Int64
	err := q.Factor(job.New(t.Context()).WithThreads(1+q.Len%3), func(_ int, b *Block) error {
		factors := make([][]arith.PrimePower, len(b.Values))
		for _, hit := range b.Hits {
			factors[hit.Term] = append(factors[hit.Term], arith.PrimePower{P: uint64(hit.P), E: int(hit.E)})
		}
		for i, n := range b.Values {
			got := append(factors[i], arith.Factor(b.Smooth[i]>>bits.TrailingZeros64(n))...)
			if b.Rest[i] > 1 {
				got = append(got, arith.PrimePower{P: b.Rest[i], E: 1})
			}
			slices.SortFunc(got, func(x, y arith.PrimePower) int { return cmp.Compare(x.P, y.P) })
			value := q.signed(b.First + i)
			if int64(n) != max(value, -value) || !slices.Equal(got, arith.Factor(n>>bits.TrailingZeros64(n))) {
				t.Errorf("%+v, t = %d: got %d = 2^v·%v", q, b.First+i, n, got)
				break
			}
		}
		seen.Add(int64(len(b.Values)))
		return nil
	})
	if err != nil || seen.Load() != int64(q.Len) {
		t.Errorf("%+v: saw %d values, error %v", q, seen.Load(), err)
	}
}

func TestSieveMatchesFactoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 5))
	for _, n := range levels {
		for _, size := range []uint64{10, 1000, 1e6, 1e9} {
			s := 1 + rng.Uint64N(20)
			compareWithFactor(t, Inside((s|1)*(s|1)+2*n*rng.Uint64N(size/n+1), n))
		}
	}
	compareWithFactor(t, Inside(4099*4099*9*25*2+4099*4099*11, 1)) // squares of large primes divide
	compareWithFactor(t, Inside(5*4099*4111*4, 4))
	compareWithFactor(t, Sequence{M: -1e9 - 7, N: 4, Start: 1, Step: 2, Len: 9000})
	long := Inside(1e15+1, 16)
	long.Len = 9000
	compareWithFactor(t, long)
	compareWithFactor(t, Inside(3*3*3*3*5*5*7*7*11*11*13*13*4, 1)) // many roots modulo each small prime power
}

func TestRoundsCoverTheSequence(t *testing.T) {
	for _, m := range []uint64{5, 1e9 + 1, 1e15 + 1, 1e18 + 1} {
		for _, threads := range []int{1, 2, 64} {
			q := Inside(m, 4)
			starts := q.rounds(threads)
			for i, first := range starts[:len(starts)-1] {
				if length := starts[i+1] - first; first%BlockLen != 0 || length < 1 || length > q.longestRound(threads) {
					t.Fatalf("m = %d on %d threads: a round of %d at %d", m, threads, length, first)
				}
			}
			if starts[0] != 0 || starts[len(starts)-1] != q.Len {
				t.Fatalf("m = %d on %d threads: from %d to %d", m, threads, starts[0], starts[len(starts)-1])
			}
		}
	}
}
