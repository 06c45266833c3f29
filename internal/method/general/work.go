package general

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// work is one run of a problem. Its stages share the values of χ that have been sieved.
type work struct {
	job.Job
	problem
	expected float64 // estimated seconds of all the stages

	sieved    *dirichlet.Classes
	sievedEnd uint64
}

func newWork(j job.Job, q problem, expected float64) *work {
	return &work{Job: j, problem: q, expected: expected}
}

// classes gives χ(n) for every n, and quickly for n ≤ last.
func (w *work) classes(last uint64) (*dirichlet.Classes, error) {
	if last >= w.sievedEnd {
		sieved, err := w.Chi.Classes(w.Context, last+1)
		if err != nil {
			return nil, err
		}
		w.sieved, w.sievedEnd = sieved, last+1
	}
	return w.sieved, nil
}

// each runs the tasks 0, …, count−1 on workers numbered below w.Threads, and counts their
// estimated seconds as progress. A task may return early, with any result, once w is cancelled.
func (w *work) each(count uint64, seconds float64, task func(worker int, index uint64)) error {
	return w.For(int(count), func(worker, index int) error {
		task(worker, uint64(index))
		w.spent(seconds / float64(count))
		return w.Err()
	})
}

// spent reports as done a stage that was estimated at so many seconds.
func (w *work) spent(seconds float64) { w.Advance(seconds / w.expected) }

// spentAlone is spent for a stage on one thread.
func (w *work) spentAlone(seconds float64) { w.spent(w.Serial(job.Cost{Seconds: seconds}).Seconds) }

func ceilDiv(a, b uint64) uint64 { return (a + b - 1) / b }

// classSums holds one sum for each worker and class, made at first use.
type classSums struct {
	order    int
	byWorker [][]big.Int
}

func newClassSums(w *work) *classSums {
	return &classSums{w.Chi.Order(), make([][]big.Int, w.Threads)}
}

func (s *classSums) of(worker int) []big.Int {
	if s.byWorker[worker] == nil {
		s.byWorker[worker] = make([]big.Int, s.order, s.order+2) // the spare capacity keeps two workers off one cache line
	}
	return s.byWorker[worker]
}

// total adds up the workers' sums, which it consumes.
func (s *classSums) total() []*big.Int {
	total := make([]*big.Int, s.order)
	for class := range total {
		total[class] = &s.of(0)[class]
		for _, sums := range s.byWorker[1:] {
			if sums != nil {
				total[class].Add(total[class], &sums[class])
			}
		}
	}
	return total
}
