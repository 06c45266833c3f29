package linalg

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/quadl/quadl/internal/num/residue"
)

// mappedBytes is the size from which huge pages pay.
const mappedBytes = 4 << 20

// reserve returns n zero Vecs, to be used until release. A large block is mapped outside the heap:
// there it gets huge pages, goes back to the system at once, and does not raise the amount of
// garbage that the collector tolerates.
func reserve(n int) (memory []residue.Vec, release func()) {
	if size := n * int(unsafe.Sizeof(residue.Vec{})); size >= mappedBytes {
		if block, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON); err == nil {
			_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // only advice
			return unsafe.Slice((*residue.Vec)(unsafe.Pointer(&block[0])), n), func() { _ = unix.Munmap(block) }
		}
	}
	return residue.MakeVecs(n), func() {}
}
