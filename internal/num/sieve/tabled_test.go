package sieve

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// sortedClasses puts the two classes of each root in order, as either square root may come first.
func sortedClasses(roots []root) []root {
	for i := range roots {
		slices.Sort(roots[i].t[:])
	}
	return roots
}

// The goroutines share tables that start empty, so they also meet bands that are being made.
func TestTabledRootsMatchComputedOnes(t *testing.T) {
	var tables rootTables
	var all sync.WaitGroup
	for seed := range uint64(3) {
		all.Go(func() {
			rng, end := rand.New(rand.NewPCG(6, seed)), uint64(0)
			for round := 0; round < 300 || end < tabledBound && round < 1e5; round++ {
				q := Sequence{M: rng.Int64N(1<<(1+rng.IntN(47))) * (1 - 2*rng.Int64N(2)), Start: rng.Int64N(2e9) - 1e9, Step: int64(levels[round%len(levels)])}
				q.M *= []int64{1, 17, 8191}[round%3]
				from, to := []uint64{MaxSmoothBound + 1, smallBound}[round%2], rng.Uint64N(2*tabledBound)
				var got []root
				got, end = tables.appendRoots(nil, q, from, to)
				want := q.appendRoots(job.Portable, nil, arith.AppendPrimes(nil, from, min(end, to)))
				if !slices.Equal(sortedClasses(got), sortedClasses(want)) {
					t.Errorf("%+v, primes from %d to %d: the roots differ", q, from, min(end, to))
					return
				}
			}
			if end < tabledBound {
				t.Errorf("the tables end at %d", end)
			}
		})
	}
	all.Wait()
}

func TestOneSequenceMakesNoTable(t *testing.T) {
	var tables rootTables
	if roots, end := tables.appendRoots(nil, Inside(1e8+1, 4), smallBound, tabledBound); len(roots) > 0 || end != smallBound {
		t.Errorf("%d roots from tables, up to %d", len(roots), end)
	}
}

// The sequences end below, among and above the primes with tables.
func TestSieveMatchesFactoringWithTables(t *testing.T) {
	for i := range keptRoots {
		for keptRoots.band(i) == nil {
		}
	}
	rng := rand.New(rand.NewPCG(7, 8))
	for _, n := range levels {
		for _, size := range []uint64{1e4, 1e7, 2e8} {
			compareWithFactor(t, Inside(1+2*n*rng.Uint64N(size), n))
		}
	}
	compareWithFactor(t, Sequence{M: -1e8 - 7, N: 4, Start: 1, Step: 2, Len: 5000})
}
