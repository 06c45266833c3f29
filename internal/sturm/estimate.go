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

// Estimate is the cost of Solve, and zero where there is no such system. It is a formula with the
// constants of fitted.go, so it is the same on every machine.
func Estimate(k arith.Weight, family forms.Family) Cost {
	if !family.Exists(k) {
		return Cost{}
	}
	m := problem{k, family}.model()
	bytes := (m.n + 1) * (m.bits/8 + 0.5)
	matrices := (m.xRings + m.yRings + 2) * m.rows * m.n * 64 // with those that two threads are filling
	// The digits and the numerators take about 7 times the result, and their garbage as much again.
	// The rest is the terms of the series, and the working space of the bracket sums on a few threads.
	memory := 1.1*matrices + 16*bytes + m.seriesTerms()*(100+m.k/2) + 160e3*m.k + 16e6
	return Cost{m.solveWork().seconds(), int64(portable(bytes)), int64(portable(memory))}
}

// On is the cost with a kernel. About half of the time is vector arithmetic; the rest is memory
// traffic and big numbers. A job.Cost leaves out the garbage, which doubles it.
func (c Cost) On(kernel job.Kernel) job.Cost {
	return job.Cost{Seconds: c.Seconds * (1 + kernel.Cost(residue.Lanes)) / 2, Bytes: float64(c.Memory) / 2}
}

// CheckSeconds is the time of Solver.Check on one thread with the IFMA kernel, or 0 where there is
// no such system.
func CheckSeconds(k arith.Weight, family forms.Family) float64 {
	if !family.Exists(k) {
		return 0
	}
	return problem{k, family}.model().checkWork().seconds()
}

// SolveModCost estimates System.SolveMod for one ring with the IFMA kernel. Each call that runs at
// the same time holds a matrix of its own. Where there is no such system the time is +Inf.
func SolveModCost(k arith.Weight, family forms.Family) job.Cost {
	if !family.Exists(k) {
		return job.Cost{Seconds: math.Inf(1)}
	}
	m := problem{k, family}.model()
	return job.Cost{Seconds: m.solveModWork().seconds(), Bytes: 64*m.rows*m.n + 80e3*m.k}
}

// portable drops the last bits, in which processors differ.
func portable(x float64) float64 { return float64(float32(x)) }

// The kinds of operation that take the time.
const (
	bracketTerms  = iota // one pair (s, j) of a bracket sum, in one ring
	products             // one vector product on data in the cache
	streamed             // one vector product with an entry from main memory
	longWords            // one word of a long product
	ringConstants        // one of a ring's constants, or one pivot
	operations
)

// work counts the operations of each kind.
type work [operations]float64

func (w work) seconds() float64 { return portable(dot(rates[:], w[:])) }

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// A model holds the expected dimensions of a system, found without listing its rows.
type model struct {
	problem
	k, n, rows               float64 // n is the number of unknowns
	bits, valueBits          float64 // of one coefficient, and of the last right-hand side
	lastIndex, lastD         float64
	familyTerms, closedTerms float64 // the bracketTerms of all rows, in the family and in the closed form
	xRings, yRings           float64 // see linalg.Rings
}

// rowOverhead is what each sum S_j costs besides its terms, counted in terms.
const rowOverhead = 6

func (p problem) model() model {
	shape := p.family.Shape(p.k)
	m := model{problem: p, k: float64(p.k), n: float64(shape.Columns)}
	served, roots := p.densities()
	indexStep := 1.0 // |D| over its index
	if p.family.HasE() && p.family.E == 0 {
		indexStep = 4
	}
	m.rows = max(m.n+spareRows, served*indexStep*float64(p.sturmBound()))
	m.lastD = m.rows / served
	m.lastIndex = m.lastD / indexStep
	// The mean of √m over the rows is 2/3 of the last.
	m.familyTerms = m.rows * float64(shape.Brackets()) * (roots*math.Sqrt(m.lastIndex)*2/3 + rowOverhead)
	m.closedTerms = m.rows * float64(p.k/2) * (math.Sqrt(m.lastD)*2/3/float64(2-p.k&1) + rowOverhead)
	for _, size := range sizes {
		if size.family == p.family {
			m.bits = max(4, (size.growth*m.n+size.slope)*m.k+dot(sizeRates[:], m.sizeTerms()))
		}
	}
	m.valueBits = max(0, m.k*math.Log2(m.k*m.lastD/17))
	// The model is the same on every machine. IFMA takes the most rings, so its memory bounds the others'.
	x, y := linalg.Rings(job.IFMA, shape.Columns, entryBits(shape, m.lastIndex))
	m.xRings, m.yRings = float64(x), float64(y)
	return m
}

// densities returns the share of all |D| that have a row, and the share of s with N | m − s² in
// such a row.
func (p problem) densities() (served, roots float64) {
	served, roots = arith.FundamentalDensity, 1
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

// sizeTerms are the terms in the bits of one coefficient that all families share.
func (m model) sizeTerms() []float64 {
	return []float64{m.k * math.Log(m.n), m.k * m.k / m.n, 1}
}

// seriesTerms is the length of the Dirichlet series for the last row, or 0 if it is not used.
func (m model) seriesTerms() float64 {
	if m.problem.k < seriesWeight {
		return 0
	}
	return sievedShare * m.k * m.lastD / 17
}

// valuesWork counts the operations that give the right-hand sides of Solve.
func (m model) valuesWork() work {
	if terms := m.seriesTerms(); terms > 0 {
		// A term has about k/44 words and takes three products' time, and a value a dozen at its own
		// length. Finding one χ_D(n) takes under half of the time of a word. The mean row has half of
		// the terms, and adds four words of one in a product.
		return work{longWords: 3*terms*m.k/44 + m.rows*(12*m.valueBits/64+m.lastD/4), products: m.rows * terms / 2 * (m.k/176 + 2)}
	}
	rings := math.Ceil((m.valueBits + 100) / linalg.RingBits)
	return work{bracketTerms: rings * m.closedTerms, ringConstants: rings * (2*m.k + m.rows)}
}

func (m model) solveWork() work {
	w, rings := m.valuesWork(), m.xRings+m.yRings
	fractions, bits := linalg.Lifting(int(m.n), int(m.bits))
	digits := math.Ceil(float64(bits+128) / (m.xRings * linalg.RingBits))
	w[bracketTerms] += (rings + 1) * m.familyTerms
	w[products] += m.xRings*m.n*m.n*m.n/3 + digits*m.n*m.xRings*m.yRings*2*residue.Lanes // eliminations, changes of basis
	w[streamed] += digits * rings * m.n * m.n
	// The numerators. Finding one fraction costs as much as 16 of them, and more grow with the cube.
	w[longWords] += (m.n + 16*math.Pow(float64(fractions+1)/2, 3)) * 8 * m.bits / 64
	w[ringConstants] += (rings+1)*(m.k+m.rows) + 10*callOverhead
	return w
}

// callOverhead is what any elimination costs, counted in ringConstants.
const callOverhead = 40

// valuesShare is the part of Solve's time that goes to the right-hand sides.
func (m model) valuesShare() float64 { return m.valuesWork().seconds() / m.solveWork().seconds() }

func (m model) checkWork() work {
	w := m.solveModWork()
	w[bracketTerms] = m.closedTerms + m.familyTerms
	w[products] /= 4 // the lanes hold eight rows, but each column is a pass of its own
	w[ringConstants] += m.lastD
	return w
}

func (m model) solveModWork() work {
	w := work{bracketTerms: m.closedTerms, products: m.n * m.n * m.n / 3, ringConstants: 2*m.k + 2*m.n + callOverhead}
	if !m.beginsClosedForm() {
		w[bracketTerms] += m.familyTerms
	}
	return w
}
