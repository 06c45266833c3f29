package sturm

import (
	"math"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// Cost is what solving one system takes.
type Cost struct {
	Seconds float64 // on one thread with the IFMA kernel, the right-hand sides included
	Bytes   int64   // of the numerators and the denominator
	Memory  int64   // an upper bound, garbage included
}

// Estimate is the cost of Solver.Solve, and zero where there is no such system. It is a formula
// with the constants of fitted.go, so it is the same on every machine.
func Estimate(k arith.Weight, family forms.Family) Cost {
	if !family.Exists(k) {
		return Cost{}
	}
	m := problem{k, family}.model()
	bytes := (m.n + 1) * (m.bits/8 + 0.5)
	matrices := (m.xRings + m.yRings + 1) * m.rows * m.n * 64
	// Digits, numerators and their limbs take about 7 times the result, and garbage as much again.
	// The rest is the tables of the bracket sums, for a few threads.
	memory := 1.1*matrices + 16*bytes + 160e3*m.k + 16e6
	return Cost{portable(dot(solveRates[:], m.solveWork())), int64(portable(bytes)), int64(portable(memory))}
}

// On is the cost with a kernel. About half of the time is vector arithmetic; the rest is memory
// traffic and big numbers. A job.Cost leaves out the garbage, which doubles it.
func (c Cost) On(kernel job.Kernel) job.Cost {
	return job.Cost{Seconds: c.Seconds * (1 + kernel.Cost(residue.Lanes)) / 2, Bytes: float64(c.Memory) / 2}
}

// SolveCost estimates Solve with the fastest kernel.
func SolveCost(k arith.Weight, family forms.Family) job.Cost { return Estimate(k, family).On(job.Auto) }

// CheckSeconds is the time of Solver.Check on one thread, or 0 where there is no such system.
func CheckSeconds(k arith.Weight, family forms.Family) float64 {
	if !family.Exists(k) {
		return 0
	}
	return portable(dot(checkRates[:], problem{k, family}.model().checkWork()))
}

// SolveModSeconds is the time of System.SolveMod for one ring, or +Inf where there is no such system.
func SolveModSeconds(k arith.Weight, family forms.Family) float64 {
	if !family.Exists(k) {
		return math.Inf(1)
	}
	return portable(dot(solveModRates[:], problem{k, family}.model().solveModWork()))
}

// SolveModCost estimates System.SolveMod for one ring, on the IFMA kernel. Each call that runs at
// the same time holds a matrix of its own.
func SolveModCost(k arith.Weight, family forms.Family) job.Cost {
	if !family.Exists(k) {
		return job.Cost{Seconds: math.Inf(1)}
	}
	m := problem{k, family}.model()
	return job.Cost{Seconds: SolveModSeconds(k, family), Bytes: 64*m.rows*m.n + 80e3*m.k}
}

// portable drops the last bits, in which processors differ.
func portable(x float64) float64 { return float64(float32(x)) }

func dot(rates, work []float64) (sum float64) {
	for i, rate := range rates {
		sum += rate * work[i]
	}
	return sum
}

// A model holds the expected dimensions of a system, found without listing its rows.
type model struct {
	problem
	k, n, rows               float64
	bits                     float64 // of one coefficient
	lastIndex, lastD         float64
	familyTerms, closedTerms float64 // pairs (s, j) in all rows
	xRings, yRings           float64
}

// rowOverhead is what each sum S_j costs besides its terms, counted in terms.
const rowOverhead = 6

func (p problem) model() model {
	shape := p.family.Shape(p.k)
	m := model{problem: p, k: float64(p.k), n: float64(shape.Columns)}
	served, roots := p.densities()
	indexStep := 1.0
	if p.family.HasE() && p.family.E == 0 {
		indexStep = 4
	}
	m.rows = max(m.n+spareRows, served*indexStep*float64(p.sturmBound()))
	m.lastD = m.rows / served
	m.lastIndex = m.lastD / indexStep
	// The mean of √m over the rows is 2/3 of the last.
	m.familyTerms = m.rows * float64(shape.Brackets()) * (roots*math.Sqrt(m.lastIndex)*2/3 + rowOverhead)
	m.closedTerms = m.rows * float64(p.k/2) * (math.Sqrt(m.lastD)*2/3/float64(2-p.k&1) + rowOverhead)
	for _, fit := range sizeFits {
		if fit.family == p.family {
			m.bits = max(4, dot(fit.rates[:], m.sizeTerms()))
		}
	}
	x, y := linalg.Rings(shape.Columns, entryBits(shape, m.lastIndex))
	m.xRings, m.yRings = float64(x), float64(y)
	return m
}

// densities returns the share of all |D| that have a row, and the share of s with N | m − s² in
// such a row.
func (p problem) densities() (served, roots float64) {
	served, roots = 3/(math.Pi*math.Pi), 1
	q := float64(p.family.N) // the prime whose symbol is in Factor, or 1
	switch {
	case p.family.N == forms.T:
		return served, roots
	case p.family.N == 16:
		return served / 3, 0.25
	case !p.family.HasE():
		q, roots = q/4, 0.5
	case p.family.N%2 == 0:
		q, roots, served = q/2, 0.5, served/3
	default:
		served /= 3
	}
	if q > 1 {
		served *= (q + 2) / (2 * (q + 1))
		roots *= 2 * (q + 1) / (q * (q + 2))
	}
	return served, roots
}

// sizeTerms are the terms of the bits of one coefficient.
func (m model) sizeTerms() []float64 {
	return []float64{m.k * m.n, m.k * m.k, m.k * math.Log(m.k), m.k}
}

func (m model) valueRings() float64 {
	return math.Floor((max(0, m.k*math.Log2(m.k*m.lastD/17))+64)/linalg.RingBits) + 1
}

// solveWork counts the operations of each stage of Solve, the right-hand sides first.
func (m model) solveWork() []float64 {
	rings := m.xRings + m.yRings
	digits := math.Ceil((2*m.bits + 128) / (m.xRings * linalg.RingBits))
	return []float64{
		m.valueRings() * m.closedTerms,
		(rings + 1) * m.familyTerms,
		m.xRings * m.n * m.n * m.n,                // eliminations
		digits * rings * m.n * m.n,                // products of the matrix and a vector
		digits * m.n * m.xRings * m.yRings,        // changes of basis
		(m.n + 16) * m.bits * math.Sqrt(m.bits),   // big numbers
		(m.valueRings() + rings) * (m.k + m.rows), // each ring's constants
		1,
	}
}

// valuesShare is the part of Solve's time that goes to the right-hand sides.
func (m model) valuesShare() float64 {
	work := m.solveWork()
	return solveRates[0] * work[0] / dot(solveRates[:], work)
}

func (m model) checkWork() []float64 {
	return []float64{m.closedTerms, m.familyTerms, m.n * m.n * m.n, m.n * m.n, m.k, m.lastD, 1}
}

func (m model) solveModWork() []float64 {
	work := []float64{m.closedTerms, m.familyTerms, m.n * m.n * m.n, m.n, m.k, 1}
	if m.beginsClosedForm() {
		work[1] = 0
	}
	return work
}
