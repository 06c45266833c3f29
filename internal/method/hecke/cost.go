package hecke

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// Times on one thread, which BenchmarkValue compares with the truth.
const (
	startSeconds   = 20e-6
	sumSeconds     = 5e-6  // to start one sum S
	termSeconds    = 60e-9 // to factor the argument of one term of a sum
	productSeconds = 1e-9  // a product in one ring, with the fastest kernel
)

// cost estimates value. The terms are factored once for each round of rings.
func (q query) cost(j job.Job) job.Cost {
	r, k, primes := float64(q.terms()), float64(q.K), crt.PrimesFor(q.radiusBits())
	root := math.Sqrt(float64(q.base()) / float64(q.shape().N))
	rings, terms := math.Ceil(float64(primes)/residue.Lanes), r*(r+1)/2*root
	products := terms*(4+1.5*math.Log2(k)) + 400*r + r*r + 40*k
	return job.Cost{
		Seconds: startSeconds + math.Ceil(rings/roundRings)*(terms*termSeconds+r*sumSeconds) + j.Kernel.Cost(primes)*products*productSeconds,
		Bytes:   sieve.Inside(uint64(r*r)*q.base(), q.shape().N).Bytes(j.Threads) + float64(j.Threads)*(min(100*r*root, 2e6)+600*k) + 64*r*min(rings, roundRings) + 400*float64(primes),
	}
}

// Times on one thread for a twist, which BenchmarkCharacter compares with the truth.
const (
	twistStartSeconds = 150e-6
	tableSeconds      = 450e-6 // the table of σ in one ring
	seriesSeconds     = 1.4e-6 // the Eisenstein series in one ring, for each coefficient and each residue modulo F
	echelonSeconds    = 6e-9   // the echelon form in one ring, for each coefficient and each pair of forms

	twistTermSeconds = 30e-9  // to factor the argument of one term, and to list its factors
	sigmaSeconds     = 16e-9  // σ of one term in one ring, with the fastest kernel
	sigmaBitSeconds  = 3.5e-9 // and for each bit of the exponent k − 1
)

// seconds estimates the two stages of value: the relation in each ring, and the sums.
func (t twist) seconds(j job.Job) (relations, sums float64) {
	r, length, lanes := float64(t.dimension()), float64(t.length()), t.laneCount()
	rings, kernel := math.Ceil(float64(lanes)/residue.Lanes), j.Kernel.Cost(lanes)
	relations = twistStartSeconds + rings*(tableSeconds+float64(t.level())*length*seriesSeconds) + kernel*r*r*length*echelonSeconds
	terms := r * (r + 1) / 4 * math.Sqrt(float64(t.D))
	return relations, terms * (twistTermSeconds + kernel*(sigmaSeconds+math.Log2(float64(t.K-1))*sigmaBitSeconds))
}

// cost estimates value. A thread holds a basis and the series of two weights, and later a factorList.
func (t twist) cost(j job.Job) job.Cost {
	const vecBytes, listBytes = 64, 1 << 20
	relations, sums := t.seconds(j)
	r, length, rings := uint64(t.dimension()), float64(t.length()), math.Ceil(float64(t.laneCount())/residue.Lanes)
	forms := min(rings, float64(j.Threads)) * (float64(r) + 8*float64(t.level()))
	seq := sieve.Inside(r*r*uint64(t.D), 4)
	return job.Cost{
		Seconds: relations + sums,
		Bytes:   seq.Bytes(j.Threads) + float64(min(j.Threads, seq.Blocks())*listBytes) + vecBytes*(forms*length+rings*(tableLen+length)),
	}
}
