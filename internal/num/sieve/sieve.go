package sieve

import (
	"math"
	"sync"

	"github.com/quadl/quadl/internal/job"
)

// A worker is the memory of one thread.
type worker struct {
	block Block
	marks marks
}

var workers = sync.Pool{New: func() any { return new(worker) }}

// Blocks is the number of blocks in the sequence.
func (q Sequence) Blocks() int { return (q.Len + BlockLen - 1) / BlockLen }

// Factor calls visit on every block, in no fixed order, from workers numbered below j.Threads. A
// block is valid only during the call, which may change it.
//
// A worker takes a round, which is a run of blocks. It marks where the large primes divide in that
// round, and then factors the round's blocks. So no worker waits for another.
func (q Sequence) Factor(j job.Job, visit func(worker int, block *Block) error) error {
	if q.Len == 0 {
		return nil
	}
	small := progressionLists.Get().(*progressions)
	defer progressionLists.Put(small)
	small.set(q, j.Kernel)
	large, err := small.largeRoots(q, j)
	if err != nil {
		return err
	}
	starts, own := q.rounds(j.Threads), make([]*worker, j.Threads)
	err = j.For(len(starts)-1, func(number, round int) error {
		if own[number] == nil {
			own[number] = workers.Get().(*worker)
		}
		w, first, length := own[number], starts[round], starts[round+1]-starts[round]
		w.marks.set(j.Context, large, first, length, int(q.marksPerValue()*float64(min(length, BlockLen)))+32)
		for i := range w.marks.ends {
			if err := j.Err(); err != nil {
				return err
			}
			w.block.factor(q, first+i*BlockLen, small, w.marks.bucket(i))
			if err := visit(number, &w.block); err != nil {
				return err
			}
		}
		return nil
	})
	for _, w := range own {
		if w != nil {
			workers.Put(w)
		}
	}
	return err
}

// longestRound is the most values in a round. Each round makes a pass over all the roots, which favours
// long rounds. But the marks of a round must be held in memory, on each thread.
func (q Sequence) longestRound(threads int) int {
	return min(max(int(1.5*q.Primes()), 16*BlockLen), max(1<<24/threads, 1<<22)) / BlockLen * BlockLen
}

// rounds lists the t at which each round starts, and then Len. The rounds shorten towards the end,
// so that the workers finish together.
func (q Sequence) rounds(threads int) []int {
	if q.Len <= BlockLen {
		return []int{0, q.Len}
	}
	longest := q.longestRound(threads)
	shortest := min(int(q.Primes()/4), q.Len/(3*threads))
	starts := []int{0}
	for first := 0; first < q.Len; {
		length := longest
		if threads > 1 {
			length = min(length, max((q.Len-first)/(2*threads), shortest)/BlockLen*BlockLen+BlockLen)
		}
		first = min(first+length, q.Len)
		starts = append(starts, first)
	}
	return starts
}

// marksPerValue is a little over Σ 1/p for the large primes, by Mertens's theorem.
func (q Sequence) marksPerValue() float64 {
	if q.Greatest() < smallBound*smallBound {
		return 0
	}
	return 1.15 * math.Log(math.Log(float64(q.primeBound()))/math.Log(smallBound))
}

// Bytes is about the memory that Factor holds on so many threads.
func (q Sequence) Bytes(threads int) float64 {
	const rootBytes, markBytes, blockBytes = 12, 8, 48 * BlockLen
	marked := min(q.Len, threads*q.longestRound(threads))
	return rootBytes*q.Primes()/2 + markBytes*q.marksPerValue()*float64(marked) + blockBytes*float64(min(threads, q.Blocks()))
}
