package linalg

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestChunksAreReusedAndThenGivenBack(t *testing.T) {
	unmapIfIdle()
	synctest.Test(t, func(t *testing.T) { // the clock is simulated
		const n = chunkVecs * 2 / 3
		var first, second arena
		first.take(n)[0][0] = 77
		first.release()
		reused, fresh, other := first.take(n), first.take(n), second.take(n)
		second.release()
		time.Sleep(2 * spareLife) // nothing is unmapped while a chunk is in use
		fresh[n-1][7] = 1
		if reused[0][0] != 77 || fresh[0][0] != 0 || &second.take(n)[0] != &other[0] {
			t.Errorf("the chunks start with %d and %d, or the spare one was lost", reused[0][0], fresh[0][0])
		}
		if len(first.take(chunkVecs+1)) != chunkVecs+1 {
			t.Error("a request for more than a chunk is cut short")
		}
		first.release()
		second.release()
		time.Sleep(2 * spareLife)
		spare.Lock()
		defer spare.Unlock()
		if len(spare.chunks) > 0 {
			t.Error("the chunks are still held")
		}
	})
}
