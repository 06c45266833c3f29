// Package heaptune fits the Go heap to the commands. It acts on the whole process, so only they
// import it.
//
// A query lasts milliseconds, and on a virtual machine the first touch of each 4 KiB page can cost
// 10 µs: more in all than the arithmetic. So on Linux, importing this package asks for huge pages
// for the heap, which it has anyway where transparent huge pages are set to "always".
package heaptune

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// leastGoal is the heap size at which the collector first runs, at 100 percent.
const leastGoal = 4 << 20

var state struct {
	sync.Mutex
	armed   bool
	bytes   int
	percent int
	ballast []byte // counts as live, so that a small heap is not collected all the time
}

// Floor keeps the collector from running before the heap has about so many bytes. After that the
// heap grows by percent between runs. A later call replaces an earlier one, and GOGC overrides both.
func Floor(bytes, percent int) {
	if os.Getenv("GOGC") != "" {
		return
	}
	state.Lock()
	defer state.Unlock()
	state.bytes, state.percent = bytes, percent
	// Allocating the ballast now would itself start a collection, so wait for the first.
	debug.SetGCPercent(100 * bytes / leastGoal)
	if !state.armed {
		state.armed = true
		runtime.AddCleanup(new([32]byte), settle, struct{}{})
	}
}

func settle(struct{}) {
	state.Lock()
	defer state.Unlock()
	state.armed = false
	state.ballast = make([]byte, state.bytes*100/(100+state.percent))
	debug.SetGCPercent(state.percent)
}
