package job

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// ulimitMemory is what `ulimit -v` and `ulimit -d` leave for the heap. They count pages that are
// mapped, used or not, and the Go runtime maps over a gigabyte before the program starts.
func ulimitMemory() int64 {
	space, data := softLimit(syscall.RLIMIT_AS), softLimit(syscall.RLIMIT_DATA)
	if min(space, data) == unlimited {
		return unlimited
	}
	maps, _ := os.ReadFile("/proc/self/maps") // first, so that no arena is credited that was not counted
	mappedSpace, mappedData := mappedBytes()
	mappedSpace -= unusedOfLaterArena(string(maps), uint64(uintptr(unsafe.Pointer(unsafe.SliceData(maps)))))
	// The heap so far is mapped too, but it is part of what the process may use.
	left := min(space-mappedSpace, data-mappedData) - stacksToCome() + heapBytes()
	return max(0, (left-arena)/8*7)
}

// The heap grows by arenas of this size. It never unmaps one, and a long number may not fit the gaps in them.
const arena = 64 << 20

// unusedOfLaterArena is the room left in the heap's last arena, or 0 if that is its first. The heap starts at a
// random place in an arena, so now and then a new process has two. It must be allowed as much as the others.
// maps is the text of /proc/self/maps, and the address lies in the heap.
func unusedOfLaterArena(maps string, address uint64) int64 {
	for line := range strings.Lines(maps) {
		var start, end uint64
		if _, err := fmt.Sscanf(line, "%x-%x", &start, &end); err == nil && start <= address && address < end && start/arena != (end-1)/arena {
			return int64(-end % arena)
		}
	}
	return 0
}

func softLimit(resource int) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur > unlimited/2 {
		return unlimited
	}
	return int64(limit.Cur)
}

// mappedBytes returns what now counts toward the limits on address space and on data.
func mappedBytes() (space, data int64) {
	var other int64
	pages, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(pages), &space, &other, &other, &other, &other, &data); err != nil {
		return 1400 << 20, 128 << 20 // no /proc: a little more than a new process has
	}
	return space * int64(os.Getpagesize()), data * int64(os.Getpagesize())
}

// stacksToCome allows for a thread on each core and a few in system calls. In a program with cgo,
// each has a stack of the size that `ulimit -s` sets.
func stacksToCome() int64 {
	stack := softLimit(syscall.RLIMIT_STACK)
	if stack == unlimited {
		stack = 8 << 20
	}
	return int64(runtime.GOMAXPROCS(0)+4) * min(stack, 1<<40)
}

func heapBytes() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapSys)
}
