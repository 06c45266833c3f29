package classno

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// Times on one thread, which BenchmarkCount and BenchmarkSearch measure.
const (
	countStartSeconds = 10e-6
	countTermSeconds  = 70e-9 // to factor one product ac and list its divisors, at |D| = 10^12

	searchStartSeconds  = 20e-6
	searchCutoffSeconds = 25e-9 // for each integer up to the cutoff: its part of the interval and of the steps

	rangePairSeconds  = 1.5e-9  // to find the first c for a pair (a, b)
	rangeFormsSeconds = 0.13e-9 // to count the forms of one m, divided by √m
)

func countCost(j job.Job, d arith.Discriminant) job.Cost {
	terms := math.Sqrt(float64(d.Abs()) / 12)
	growth := max(math.Log10(float64(d.Abs()))/12, 0.8) // larger values have more divisors
	return job.Cost{Seconds: countStartSeconds + terms*countTermSeconds*growth*growth, Bytes: products(d).Bytes(j.Threads) + float64(j.Threads)*min(100*terms, 1e6)}
}

// searchCost is for the usual search. An unlucky one takes a few times as long.
func searchCost(g group) job.Cost {
	return job.Cost{Seconds: searchStartSeconds + searchCutoffSeconds*g.cutoff(), Bytes: 32 * g.cutoff()}
}

// RangeSeconds estimates the time of Range on one thread, for width values of m up to last.
func RangeSeconds(last, width uint64) float64 {
	return rangePairSeconds*float64(last)/6 + rangeFormsSeconds*float64(width)*float64(arith.Isqrt(last))
}
