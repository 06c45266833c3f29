package route

import (
	"runtime/debug"

	"github.com/quadl/quadl/internal/num/ntt"
)

const (
	// PassWords is how many words one task takes in a simple pass over a long array.
	PassWords = 1 << 15
	// PerFreshByte is the seconds in which the system supplies a byte of new memory. It is a
	// few times less on bare metal, and a few times more where a virtual machine has to ask its host.
	PerFreshByte = 0.5e-9

	lineWords = 8
	// takes is the most arrays of one piece; each may waste up to a cache line.
	takes = 32
	// An arena above this size goes back to the system before a larger one is made.
	releaseWords = 8 << 20
)

// An Arena holds the long arrays of one piece after another. Left to the collector, those of two
// pieces could be in memory together, beyond the budget.
type Arena struct {
	Expected int // about the most words that any piece will need; words never touched cost nothing
	words    []uint64
	used     int
}

// Reset forgets all arrays, and makes room for so many words.
func (a *Arena) Reset(words int) {
	a.used = 0
	if words+takes*lineWords <= len(a.words) {
		return
	}
	if len(a.words) > releaseWords {
		a.words = nil
		debug.FreeOSMemory()
	}
	a.words = ntt.Make(max(words, a.Expected) + takes*lineWords)
}

// Take is an array of n words of any content, which starts a cache line.
func (a *Arena) Take(n int) []uint64 {
	array := a.words[a.used:][:n:n]
	a.used += CeilDiv(n, lineWords) * lineWords
	return array
}
