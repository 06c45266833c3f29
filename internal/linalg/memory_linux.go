package linalg

import (
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/quadl/quadl/internal/num/residue"
)

const (
	heapVecs  = 1 << 15          // 2 MB: an arena's first Vecs come from the heap
	chunkVecs = 1 << 18          // 16 MB: the rest is mapped in chunks of this size
	spareLife = 10 * time.Second // outlasts the right-hand sides that come between two large solves
)

// An arena hands out memory with any contents, to be used until release. It maps most of it outside
// the heap: there it gets huge pages, and does not raise the garbage that the collector tolerates.
type arena struct {
	taken  int
	chunks [][]byte
	free   []residue.Vec // of the last chunk
}

// spare keeps the chunks that arenas have released, until none has been in use for spareLife. On a
// virtual machine, touching new pages can take a tenth of a solve.
var spare struct {
	sync.Mutex
	chunks [][]byte
	inUse  int
	expiry *time.Timer
}

func (a *arena) take(n int) (memory []residue.Vec) {
	a.taken += n
	if a.taken <= heapVecs || n > chunkVecs || n > len(a.free) && !a.grow() {
		return fromHeap(n)
	}
	memory, a.free = a.free[:n:n], a.free[n:]
	return memory
}

// fromHeap returns n zero Vecs. Unless they are few, it asks for huge pages.
func fromHeap(n int) []residue.Vec {
	memory := residue.MakeVecs(n)
	if n > heapVecs {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&memory[0])), n*int(unsafe.Sizeof(memory[0])))
		toPage := -uintptr(unsafe.Pointer(&bytes[0])) % uintptr(unix.Getpagesize())
		_ = unix.Madvise(bytes[toPage:], unix.MADV_HUGEPAGE) // only advice
	}
	return memory
}

// grow takes a spare chunk or maps a new one, and reports whether it could.
func (a *arena) grow() bool {
	spare.Lock()
	defer spare.Unlock()
	if len(spare.chunks) == 0 {
		chunk, err := unix.Mmap(-1, 0, chunkVecs*int(unsafe.Sizeof(residue.Vec{})), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
		if err != nil {
			return false
		}
		_ = unix.Madvise(chunk, unix.MADV_HUGEPAGE) // only advice
		spare.chunks = append(spare.chunks, chunk)
	}
	last := len(spare.chunks) - 1
	a.chunks, a.free = append(a.chunks, spare.chunks[last]), unsafe.Slice((*residue.Vec)(unsafe.Pointer(&spare.chunks[last][0])), chunkVecs)
	spare.chunks, spare.inUse = spare.chunks[:last], spare.inUse+1
	return true
}

func (a *arena) release() {
	if len(a.chunks) == 0 {
		return
	}
	spare.Lock()
	defer spare.Unlock()
	spare.chunks, spare.inUse = append(spare.chunks, a.chunks...), spare.inUse-len(a.chunks)
	*a = arena{}
	if spare.expiry != nil {
		spare.expiry.Stop()
	}
	spare.expiry = time.AfterFunc(spareLife, unmapIfIdle)
}

func unmapIfIdle() {
	spare.Lock()
	defer spare.Unlock()
	if spare.inUse == 0 {
		for _, chunk := range spare.chunks {
			_ = unix.Munmap(chunk)
		}
		spare.chunks, spare.expiry = nil, nil
	}
}
