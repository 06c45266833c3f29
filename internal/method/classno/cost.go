package classno

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// Times on one thread, which BenchmarkCount, BenchmarkSearch and BenchmarkCertified measure.
const (
	countStartSeconds = 10e-6
	countTermSeconds  = 70e-9 // to factor one product ac and list its divisors, at |D| = 10^12

	searchStartSeconds = 12e-6
	searchRootSeconds  = 130e-9 // times |D|^(1/5)

	certifyStartSeconds = 5e-6
	certifyRootSeconds  = 3e-9 // times |D|^(1/3)

	rangePairSeconds  = 1.8e-9  // to find the first c for a pair (a, b)
	rangeFormsSeconds = 0.13e-9 // to count the forms of one m, divided by √m
)

func countCost(j job.Job, d arith.Discriminant) job.Cost {
	terms := math.Sqrt(float64(d.Abs()) / 12)
	growth := max(math.Log10(float64(d.Abs()))/12, 0.8) // larger values have more divisors
	return job.Cost{Seconds: countStartSeconds + terms*countTermSeconds*growth*growth, Bytes: products(d).Bytes(j.Threads) + float64(j.Threads)*min(100*terms, 1e6)}
}

// searchCost is for the usual search. An unlucky one takes a few times as long.
func searchCost(g group) job.Cost {
	return job.Cost{Seconds: searchStartSeconds + searchRootSeconds*math.Pow(g.size.Float(), 0.2), Bytes: 32 * g.cutoff()}
}

// Cost estimates Find.
func Cost(d arith.Discriminant, grh bool) job.Cost {
	cost, root := searchCost(groupOf(d)), math.Cbrt(float64(d.Abs()))
	if grh {
		return cost
	}
	return cost.Then(job.Cost{Seconds: certifyStartSeconds + certifyRootSeconds*root, Bytes: 32 * root})
}

// RangeSeconds estimates the time of Range on one thread, for width values of m up to last.
func RangeSeconds(last, width uint64) float64 {
	return rangePairSeconds*float64(last)/6 + rangeFormsSeconds*float64(width)*float64(arith.Isqrt(last))
}
