package cusp

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/value"
)

// Seconds on one thread.
const (
	perSingle      = 2e-6    // to plan one value
	perLiftedPrime = 0.5e-6  // for each integer of a single value, in the Chinese remaindering
	perSystemRow   = 8e-6    // to factor the terms of one row of a family's system, and of its right-hand side
	perSystemTerm  = 3e-9    // for one term of such a row in one column, in a ring with IFMA
	perElimination = 0.5e-9  // a product in solving that system, likewise
	perRow         = 15e-9   // to hand on a row of a table
	perResidue     = 4e-9    // to read a residue of a table, and to enter it in the ledger
	perWordProduct = 0.8e-9  // in combining the residues of a table
	perInteger     = 25e-9   // a short operation of math/big
	perBall        = 0.35e-6 // likewise of package ball
	perGCD         = 0.3e-6  // of two short integers,
	perGCDWordPair = 4e-9    // and more for each pair of their words
	perStatistic   = 30e-9   // to normalise and tally one coefficient of the basis

	// A sum that takes less is not worth comparing with those of the other families.
	choiceSeconds = 200e-6
	// A value that takes longer has all threads. Quicker values are shared out whole.
	heavySeconds = 0.05
	// A table whose first piece takes longer starts with a shorter piece.
	openingSeconds = 1
	// A task that turns residues into rows, or computes single values, should take about this long.
	taskSeconds = 1e-3
)

// estimate is the seconds of solving for the vectors, and the whole cost.
func (s sum) estimate(j job.Job) (prepare float64, total job.Cost) {
	shape := s.family.Shape(s.k)
	work := shape.ColumnsWork(s.index())
	if s.weighted() {
		work = shape.WeightedWork(s.index())
	}
	columns, d, rings := float64(shape.Columns), float64(s.dim), (s.primes+residue.Lanes-1)/residue.Lanes
	if s.family != s.base { // the rows of the sparsest family reach about |D| = 16·rows
		rows := columns + spareRows
		arithmetic := rows*math.Sqrt(8*rows)*(columns+d)*perSystemTerm + rows*columns*(columns/2+d)*perElimination
		prepare = float64(rings)*rows*perSystemRow + j.Kernel.Cost(s.primes)*arithmetic
	}
	return prepare, job.Cost{
		Seconds: prepare + brackets.SumSeconds(work, j.Kernel, s.primes) + d*float64(s.primes)*perLiftedPrime,
		Bytes:   work.Bytes(rings, j.Threads) + 64*columns*(float64(rings)*d+float64(j.Threads)*columns),
	}
}

// singleCost is that of a typical value near n.
func (s *space) singleCost(j job.Job, n uint64, doubleCheck bool) (total job.Cost) {
	const samples = 6 // enough to meet the classes modulo 8 and 3 that choose the family
	n = max(n, 4*samples)&^3 - 3 + 2*uint64(s.k&1)
	for i := range uint64(samples) {
		plan, _ := s.planSingle(j, n-4*i, doubleCheck) // a refusal comes when its row does
		total = total.Then(job.Cost{Seconds: plan.cost.Seconds / samples, Bytes: plan.cost.Bytes})
	}
	return total
}

// readSeconds is for turning the residues of a table at one n into e(n).
func (s *space) readSeconds(primes int) float64 {
	d, count := float64(s.dim), float64(primes)
	return d * (perInteger + count*perResidue + count*(d+count)*perWordProduct)
}

// A viewCost is that of the work which all rows share, and of making and printing one row.
type viewCost struct {
	once                 job.Cost
	rowSeconds, rowBytes float64
}

func productSeconds(bits, otherBits float64) float64 {
	return perInteger + bits/64*otherBits/64*perWordProduct
}

// numbersCost is for a row of so many integers.
func numbersCost(r value.Request, count, bits float64) viewCost {
	if r.Modulus == nil {
		return viewCost{rowSeconds: r.Printing(count, bits).Seconds, rowBytes: count * (bits/3 + 16)}
	}
	return viewCost{rowSeconds: r.FinishCost(count, bits).Seconds, rowBytes: count * (float64(r.Modulus.BitLen())/3 + 16)}
}

func (s *space) basisCost(r value.Request, bits float64) viewCost {
	return numbersCost(r, float64(s.dim), bits)
}

// formBits is about the length of the eigenform's denominator, and of its numerators.
func (s *space) formBits() float64 { return 0.27 * float64(int(s.k)*s.dim*(s.dim-1)) }

// formCost is that of the exact eigenform. The minors grow as the square of the step.
func (s *space) formCost(j job.Job) job.Cost {
	if s.eigenform.Load() != nil {
		return job.Cost{}
	}
	d, bits := float64(s.dim), 2*s.formBits()
	return job.Cost{Seconds: d * d * d * (6*perInteger + 2*bigmath.For(j).MulSeconds(bits)), Bytes: d * d * bits}
}

// polynomialCost is that of d products of matrices. The entries of M_t have about k·t bits more than those of T_2.
func (s *space) polynomialCost() job.Cost {
	d, k := float64(s.dim), float64(s.k)
	return job.Cost{Seconds: d * d * d * d * productSeconds(k*d/2, 4*k), Bytes: d * d * k * d}
}

func (s *space) exactCost(r value.Request, bits float64) viewCost {
	d, formBits := float64(s.dim), s.formBits()
	c := numbersCost(r, d, bits+formBits)
	c.once, c.rowSeconds = s.formCost(r.Job), c.rowSeconds+d*d*productSeconds(bits, formBits)
	if r.Modulus == nil && s.dim > 1 {
		words := formBits / 64
		c.rowSeconds += d*(perGCD+words*words*perGCDWordPair) + r.Printing(d, formBits).Seconds
		c.rowBytes += d * formBits / 3
	}
	return c
}

// ballSeconds is for a product of two discs.
func ballSeconds(j job.Job, bits float64) float64 { return perBall + bigmath.For(j).MulSeconds(bits) }

// vectorCost is that of a root and the v_i. The exact values of the polynomial are d times as long as the root.
func (s *space) vectorCost(j job.Job, key embeddingKey) job.Cost {
	d, bits := float64(s.dim), float64(key.bits()+8*int(s.k))
	bisection := 20 * d * d * perInteger
	return job.Cost{Seconds: bisection + (d-1)*(4*ballSeconds(j, d*bits)+3*d*ballSeconds(j, bits)) + ballSeconds(j, bits), Bytes: (4 + d/8) * d * bits}
}

func (s *space) embeddingCost(j job.Job, key embeddingKey) job.Cost {
	cost := s.formCost(j).Plus(j.Serial(s.vectorCost(j, key)))
	if !key.central {
		return cost
	}
	bits, last := float64(key.bits()), s.centralTerms(key.bits())
	terms, product, short := float64(last), ballSeconds(j, bits), perBall+bits/64*4*perWordProduct
	sums := s.singleCost(j.WithThreads(1), s.pivots[0]*last*last/6, key.doubleCheck)
	weights := job.Cost{Seconds: terms * (2*product + 2*float64(s.k)*short), Bytes: terms * (200 + bits/4)}
	each := sums.Seconds + 5*product + 2*math.Log(terms)*short
	return cost.Plus(j.Serial(weights)).Plus(job.Cost{Seconds: terms * each, Bytes: float64(j.Threads) * sums.Bytes})
}

func (s *space) roundedCost(j job.Job, key embeddingKey, bits float64) (c viewCost) {
	if _, ok := s.embeddings.lookup(key); !ok {
		c.once = s.embeddingCost(j, key)
	}
	length, products := float64(key.bits()), 4.0
	if key.central {
		products = 16
	}
	j.Digits = 0 // the significand is printed as it is
	c.rowSeconds = float64(s.dim)*productSeconds(bits, length) + products*ballSeconds(j, length) + j.Printing(1, length).Seconds
	c.rowBytes = float64(key.digits + 40)
	return c
}
