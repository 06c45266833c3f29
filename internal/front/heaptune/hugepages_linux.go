//go:build !race && !asan && !msan

package heaptune

/*
// In a program with cgo, the runtime maps its heap through the C library, so the linker can put
// this function in between. The package comment has what it gains.
#cgo LDFLAGS: -Wl,--wrap=mmap
#include <malloc.h>
#include <sys/mman.h>

void *__real_mmap(void *address, size_t length, int protection, int flags, int file, off_t offset);

void *__wrap_mmap(void *address, size_t length, int protection, int flags, int file, off_t offset) {
	void *mapped = __real_mmap(address, length, protection, flags, file, offset);
	int heap = MAP_FIXED | MAP_ANONYMOUS;
	if (mapped != MAP_FAILED && (flags & heap) == heap && (protection & PROT_WRITE) && length >= 2 << 20)
		madvise(mapped, length, MADV_HUGEPAGE);
	return mapped;
}

#ifdef M_ARENA_MAX
// Only SQLite calls malloc, but the C library would map an arena for each new thread.
__attribute__((constructor)) static void one_arena(void) { mallopt(M_ARENA_MAX, 1); }
#endif
*/
import "C"
