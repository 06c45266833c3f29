package linalg

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestABlockIsReusedAndThenGivenBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // the clock is simulated
		const vecs = hugePage / 64
		first, release := reserve(2 * vecs)
		first[0][0] = 77
		release()
		for _, n := range []int{5 * vecs, vecs + 1} {
			memory, release := reserve(n)
			other, releaseOther := reserve(n)
			time.Sleep(2 * spareLife) // no block in use may be unmapped
			if memory[n-1][7] = 1; memory[0][0] != 77 || other[0][0] != 0 {
				t.Errorf("%d Vecs start with %d and %d", n, memory[0][0], other[0][0])
			}
			releaseOther()
			release()
		}
		if time.Sleep(2 * spareLife); spare.Load() != nil {
			t.Error("the last block is still held")
		}
	})
}
