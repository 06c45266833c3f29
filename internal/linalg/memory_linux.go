package linalg

import (
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/quadl/quadl/internal/num/residue"
)

// hugePage is the unit in which matrices are mapped. Less than one comes from the heap.
const hugePage = 2 << 20

// spare is the block that the last solve left, until the next one takes it or spareLife has passed.
// On a virtual machine, touching new pages can take a tenth of a solve.
var spare atomic.Pointer[[]byte]

const spareLife = time.Second

// reserve returns n Vecs with any contents, to be used until release. A large block is mapped outside
// the heap: there it gets huge pages, and does not raise the garbage that the collector tolerates.
func reserve(n int) (memory []residue.Vec, release func()) {
	if size := n * int(unsafe.Sizeof(residue.Vec{})); size >= hugePage {
		if block, err := mapBlock((size + hugePage - 1) / hugePage * hugePage); err == nil {
			return unsafe.Slice((*residue.Vec)(unsafe.Pointer(&block[0])), n), func() { leave(&block) }
		}
	}
	return residue.MakeVecs(n), func() {}
}

// mapBlock resizes the spare block, or maps a new one.
func mapBlock(size int) ([]byte, error) {
	if old := spare.Swap(nil); old != nil {
		if block, err := unix.Mremap(*old, size, unix.MREMAP_MAYMOVE); err == nil {
			return block, nil
		}
		_ = unix.Munmap(*old)
	}
	block, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil {
		_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // only advice
	}
	return block, err
}

// leave makes a block the spare one. Whoever takes a block out of spare must use it or unmap it.
func leave(block *[]byte) {
	if old := spare.Swap(block); old != nil {
		_ = unix.Munmap(*old)
	}
	time.AfterFunc(spareLife, func() {
		if spare.CompareAndSwap(block, nil) {
			_ = unix.Munmap(*block)
		}
	})
}
