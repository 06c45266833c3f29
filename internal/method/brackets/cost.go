package brackets

import (
	"math"
	"sync"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// The rates of the sums are in fitted.go, which TestRefit writes. These two belong to the database,
// and the section "database" of cmd/bench shows whether they choose well.
const (
	readPerByte  = 1.8e-9 // seconds to read, unpack and hash a stored row
	startSeconds = 2.5e-3 // to start SQLite

	// hiddenSeconds is the least estimate of a query in which starting SQLite goes unnoticed.
	hiddenSeconds = 40 * startSeconds
)

// Seconds on one thread of the small steps around a sum. They matter only to the shortest queries.
const (
	perSum          = 1e-5   // to set up the sieve
	perRingStart    = 4e-6   // to make a ring, and invert once in it
	perRowLookup    = 1e-4   // to find a stored row
	perSystemRow    = 4e-6   // to factor the terms of one row of a linear system
	perLiftedPrime  = 1.5e-6 // in the Chinese remaindering,
	perLiftedLength = 2e-8   // whose long products take this times primes^(3/2)
)

// Counts of operations, in units of the rates of fitted.go.
const (
	callsPerBracket       = 8   // in forms.NewBrackets
	callsPerMomentBracket = 5   // in Brackets.FromMoments
	closedWeightsCalls    = 15  // times k, in forms.ClosedWeights
	productsPerRelation   = 30  // times k, in forms.ClosedRelations
	halfRingCost          = 0.6 // of a ring of up to four primes over one of eight, with AVX2 or NEON
	fullWordCost          = 3.5 // of a product modulo p ≥ 2^50 in AVX-512, in the units of Kernel.Cost
)

// The full value is better checked than a residue alone, so it is preferred unless it is this many times slower.
const leastGainOfResidue = 1.5

// Weights share their sums, and not their coefficients. Where a sum takes less than this part of the time of
// its coefficients, sharing would not repay its planning.
const leastSharedPart = 0.5

// A stage is the seconds of a step of a query: a part that is done once, and a part that is repeated in each ring.
type stage struct{ once, perRing float64 }

func (s stage) seconds(kernel job.Kernel, primes int) float64 {
	rings := kernel.Cost(primes)
	if last := primes % residue.Lanes; kernel.Doubles() && last > 0 && last <= residue.Lanes/2 {
		rings -= (1 - halfRingCost) * kernel.Cost(last)
	}
	return s.once + s.perRing*rings
}

func sumStage(w forms.Work) stage {
	return stage{perSum + w.Terms*perTerm + w.Primes*perPrime, w.Products*perProduct + w.Calls*perCall}
}

// SumSeconds estimates bracket sums modulo so many primes, on one thread.
func SumSeconds(w forms.Work, kernel job.Kernel, primes int) float64 {
	return sumStage(w).seconds(kernel, primes)
}

// prepareStage is the time to find a formula's coefficients, divided among the queries that will
// share them.
func (f formula) prepareStage(sharers float64) stage {
	shape := f.shape()
	s := stage{perRing: perRingStart + callsPerBracket*float64(shape.Brackets())*perCall}
	switch f.source {
	case stored: // a row is tried against the closed form when it is read
		s.once = perRowLookup + float64(f.bytes)*readPerByte + closedWeightsSeconds(float64(f.k))
		s.perRing += float64(f.bytes) * 8 / residue.PrimeBits * perDotProduct
	case solvedNow:
		s.once = perSystemRow * float64(shape.Columns+8)
		s.perRing += f.solveCost().Seconds
	case closedForm:
		s.perRing += closedWeightsSeconds(float64(f.k))
	}
	return stage{s.once / sharers, s.perRing / sharers}
}

// prepareBytes is the memory of a formula's coefficients in so many rings, and of finding them.
func (f formula) prepareBytes(rings, threads int) float64 {
	bytes, busy := float64(int64(rings)*reductionBytes(f.shape().Columns)), float64(min(rings, threads))
	switch f.source {
	case stored: // the row is held as bytes, as integers and as limbs
		return bytes + 4*float64(f.bytes)
	case solvedNow:
		return bytes + busy*f.solveCost().Bytes
	}
	return bytes + busy*closedWeightsVecs*64*float64(f.k)
}

// ClosedWeights takes about so many times k² terms of dot products, and holds so many times k Vecs.
const closedWeightsProducts, closedWeightsVecs = 0.7, 12

func closedWeightsSeconds(k float64) float64 {
	return perRingStart + closedWeightsCalls*k*perCall + closedWeightsProducts*k*k*perDotProduct
}

// crtCost is that of rebuilding an integer from its residues, by a tree of products.
func crtCost(primes int) job.Cost {
	n := float64(primes)
	return job.Cost{Seconds: perLiftedPrime*n + perLiftedLength*n*math.Sqrt(n), Bytes: 32 * n * math.Log2(n+1)}
}

// solveCosts is kept because a batch asks for the same few at every value.
var solveCosts = struct {
	sync.Mutex
	known map[uint64]job.Cost // by k, N and e in one word, which a map finds faster than a struct
}{known: map[uint64]job.Cost{}}

// solveCost is that of solving the system in one ring.
func (f formula) solveCost() job.Cost {
	solveCosts.Lock()
	defer solveCosts.Unlock()
	key := uint64(f.k)<<16 | uint64(f.family.N)<<2 | uint64(f.family.E+1)
	cost, ok := solveCosts.known[key]
	if !ok {
		cost = sturm.SolveModCost(f.k, f.family)
		solveCosts.known[key] = cost
	}
	return cost
}
