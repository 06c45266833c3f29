// Package maclaurin sums 1/n^k over each residue class a modulo q, by the formula of Euler and Maclaurin.
// With y = a + Mq,
//
//	Σ_{m≥0} (a+mq)^−k = Σ_{m<M} (a+mq)^−k + y^−k·(y/(q(k−1)) + 1/2 + Σ_{1≤j≤J} c_j·(q/y)^(2j−1)) + R,
//
// where c_j = −ζ(1−2j)·C(k+2j−2, 2j−1). R is smaller than the first term left out, as the derivatives of
// the summand alternate in sign. For k = 1, −log(y/Mq)/q stands for the term that has k−1 below. That changes
// every sum by the same infinite constant, which no character but the principal one sees.
//
// The cost grows like q, but only like the square of the digits. Stirling's series is here too.
package maclaurin

import (
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// A Plan is the sums for one modulus and some k.
type Plan struct {
	job.Cost
	modulus uint64
	ks      []arith.Weight
	bits    int    // each sum is wanted to 2^−bits
	rows    uint64 // M
	last    uint64 // the last residue. If it is below q, the n ≤ last are enough, and there is no tail.
}

// New plans the sums over the units modulo q, for rising k, so that their errors total about 2^−accuracy.
// The Seconds are +Inf where that is out of reach.
func New(q, units uint64, ks []arith.Weight, accuracy int) Plan {
	best := Plan{Cost: job.Cost{Seconds: math.Inf(1)}, modulus: q, ks: ks, bits: accuracy + int(math.Log2(float64(units))) + 2, last: q}
	consider := func(p Plan) {
		p.Cost = p.cost(float64(units))
		if p.Seconds < best.Seconds {
			best = p
		}
	}
	p := best
	if enough := math.Exp2(float64(p.bits)/float64(ks[0]-1)) + 2; enough < float64(q) {
		p.rows, p.last = 1, uint64(enough)
		consider(p)
	}
	for p.rows, p.last = 1, q; p.rows <= uint64(2*p.bits) && p.rows < 1<<62/q; p.rows += p.rows/3 + 1 {
		if _, log2Rest := p.corrections(ks[0]); log2Rest <= float64(-p.bits) {
			consider(p)
		}
	}
	return best
}

func (p Plan) hasTail() bool { return p.last == p.modulus }

// log2Term bounds log2 of the j-th correction, from |B_2j|/(2j)! < 3.3/(2π)^2j and y > Mq.
func (p Plan) log2Term(k arith.Weight, j int) float64 {
	s, odd, rows := float64(k), float64(2*j-1), float64(p.rows)
	above, _ := math.Lgamma(s + odd)
	below, _ := math.Lgamma(s)
	return (above-below)/math.Ln2 - odd*math.Log2(2*math.Pi*rows) - s*math.Log2(rows*float64(p.modulus)) - 0.9
}

// corrections is J, with a bound on log2 |R|. It stops where the terms are small enough, or cease to fall.
func (p Plan) corrections(k arith.Weight) (count int, log2Rest float64) {
	if !p.hasTail() {
		return 0, float64(1-k)*math.Log2(float64(p.last)) + 0.01
	}
	low, high := 0, max(0, int((2*math.Pi*float64(p.rows)-float64(k))/2))
	for low < high {
		if middle := (low + high) / 2; p.log2Term(k, middle+1) <= float64(-p.bits-8) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low, p.log2Term(k, low+1)
}

func (p Plan) scale() int { return p.bits + bits.Len(uint(p.bits)) + 7 }

// Sums adds up the sums of the residues by class. Its lists are by k, and then by class. The class of a
// residue from 1 to q is below the given number, or dirichlet.NoClass.
func (p Plan) Sums(j job.Job, classes int, classOf func(a uint64) int) ([][]ball.Ball, error) {
	j.Explain("bernoulli: Euler–Maclaurin for %d k, over %d residues and %d periods, at %d bits", len(p.ks), p.last, p.rows, p.scale())
	tails, err := p.tails(j)
	if err != nil {
		return nil, err
	}
	// A task is the heads or the tails of a run of residues. So even one residue keeps two threads busy.
	run := min(p.last/16+1, uint64(batchSeconds*float64(p.last)/p.Seconds)+1)
	tasks := 2 * int((p.last+run-1)/run)
	sums, counts, summers := make([]big.Int, len(p.ks)*classes), make([]float64, classes), make([]*summer, j.Threads)
	var locks [64]sync.Mutex // by class
	err = j.For(tasks, func(worker, task int) error {
		if summers[worker] == nil {
			summers[worker] = &summer{Plan: p, Context: j, values: make([]big.Int, len(p.ks))}
		}
		s, first := summers[worker], 1+uint64(task/2)*run
		for a := first; a < first+run && a <= p.last && j.Err() == nil; a++ {
			class := classOf(a)
			if class == dirichlet.NoClass {
				continue
			}
			if task%2 == 0 {
				s.setHeads(a)
			} else {
				s.setTails(a, tails)
			}
			lock := &locks[class%len(locks)]
			lock.Lock()
			for i := range s.values {
				sums[i*classes+class].Add(&sums[i*classes+class], &s.values[i])
			}
			counts[class] += 0.5
			lock.Unlock()
		}
		j.Advance(1 / float64(tasks))
		return j.Err()
	})
	if err != nil {
		return nil, err
	}
	most := 1.0
	for _, count := range counts {
		most = max(most, count)
	}
	lists := make([][]ball.Ball, len(p.ks))
	for i, k := range p.ks {
		count, log2Rest := p.corrections(k)
		radius := ball.Fixed(new(big.Int), p.scale(), most*p.ulps(count)).Widen(log2Rest + math.Log2(most) + 0.01).Log2Radius()
		lists[i] = make([]ball.Ball, classes)
		for class := range lists[i] {
			lists[i][class] = ball.Fixed(&sums[i*classes+class], p.scale(), 0).Widen(radius)
		}
	}
	return lists, nil
}

// tails are the c_j/M^(2j−1) of each k, in fixed point and rounded towards 0. They fall, from below 1.
func (p Plan) tails(j job.Job) ([][]big.Int, error) {
	tails, longest := make([][]big.Int, len(p.ks)), 0
	for i, k := range p.ks {
		count, _ := p.corrections(k)
		tails[i], longest = make([]big.Int, count), max(longest, count)
	}
	zetas, err := euler.OddZetas(j.Quiet(), longest)
	if err != nil {
		return nil, err
	}
	return tails, j.For(len(tails), func(_, i int) error {
		k, rows := int64(p.ks[i]), new(big.Int).SetUint64(p.rows)
		binomial, power := big.NewInt(k), new(big.Int).Set(rows)
		var above, below big.Int
		for at := 0; at < len(tails[i]) && j.Err() == nil; at++ {
			bigmath.Mul(&above, above.Abs(zetas[at].Num()), binomial)
			quotient, _ := bigmath.QuoRem(above.Lsh(&above, uint(p.scale())), below.Mul(zetas[at].Denom(), power))
			tails[i][at].Mul(quotient, big.NewInt(int64(-zetas[at].Sign())))
			odd := int64(2*at + 1)
			binomial.Mul(binomial, big.NewInt((k+odd)*(k+odd+1))).Quo(binomial, big.NewInt((odd+1)*(odd+2)))
			power.Mul(power, rows).Mul(power, rows)
		}
		return j.Err()
	})
}
