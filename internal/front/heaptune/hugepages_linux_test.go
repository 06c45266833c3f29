//go:build cgo && !race && !asan && !msan

package heaptune

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// The kernel flags a mapping with "hg" once huge pages have been asked for. This fails if a new Go
// maps its heap in a way that the wrapper does not see.
func TestTheHeapAsksForHugePages(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("this kernel has no transparent huge pages")
	}
	garbage = make([]byte, 16<<20)
	address := uintptr(unsafe.Pointer(&garbage[8<<20]))
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	inHeap := false
	for line := range strings.Lines(string(maps)) {
		var low, high uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &low, &high); err == nil {
			inHeap = low <= address && address < high
		} else if inHeap && strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), "hg") {
			return
		}
	}
	t.Errorf("the mapping of %#x has no advice to use huge pages", address)
}
