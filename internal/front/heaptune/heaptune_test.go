package heaptune

import (
	"runtime"
	"runtime/debug"
	"testing"
)

var garbage []byte

func collectionsDuring(bytes int) uint32 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range bytes >> 16 {
		garbage = make([]byte, 1<<16)
	}
	runtime.ReadMemStats(&after)
	return after.NumGC - before.NumGC
}

func TestFloorDelaysCollectionAndThenRestoresThePercentage(t *testing.T) {
	t.Setenv("GOGC", "")
	defer debug.SetGCPercent(100)
	Floor(64<<20, 50)
	if n := collectionsDuring(24 << 20); n != 0 {
		t.Fatalf("%d collections below the floor", n)
	}
	for settled := false; !settled; {
		runtime.GC()
		state.Lock()
		settled = !state.armed
		state.Unlock()
	}
	if percent := debug.SetGCPercent(50); percent != 50 {
		t.Fatalf("the heap grows by %d percent", percent)
	}
}
