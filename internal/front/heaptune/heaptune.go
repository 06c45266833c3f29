// Package heaptune fits the Go heap to the commands. It acts on the whole process, so only they
// import it. It has three tricks, each measured by building query without it, on a virtual machine
// with two cores and transparent huge pages set to "madvise":
//
//	trick       time saved
//	huge pages  25% of `query 5 2`, 30% of `query 10^12+1 20`, 50% of a table to 10^6
//	late start  15% of `query 10^12+1 20`, 10% of that table
//	ballast     15 to 25% of a batch or range of many small values; nothing for one value
//
// Huge pages: a query lasts milliseconds, and the first touch of each 4 KiB page can cost 10 µs, more
// in all than the arithmetic. So on Linux, importing this package asks for huge pages for the heap,
// which it has anyway where they are set to "always". The other two are Floor.
package heaptune

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// leastGoal is the heap size at which Go's collector first runs, if GOGC is 100.
const leastGoal = 4 << 20

var state struct {
	sync.Mutex
	armed   bool // settle will run after the next collection
	bytes   int
	percent int
	ballast []byte // never touched, but counted as live, so that a small heap is not collected all the time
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
	// A large percentage gives the late start. Allocating the ballast now would itself start a
	// collection, so it waits for the first one, which frees the object below.
	debug.SetGCPercent(100 * bytes / leastGoal)
	if !state.armed {
		state.armed = true
		runtime.AddCleanup(new([32]byte), settle, struct{}{})
	}
}

// settle keeps the floor by ballast from now on, and lets a larger heap grow by the percentage.
func settle(struct{}) {
	state.Lock()
	defer state.Unlock()
	state.armed = false
	state.ballast = make([]byte, state.bytes*100/(100+state.percent))
	debug.SetGCPercent(state.percent)
}
