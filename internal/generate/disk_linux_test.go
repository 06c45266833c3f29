package generate

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestFreeSpaceIsCountedInFragments(t *testing.T) {
	if got := availableBytes(&unix.Statfs_t{Bavail: 10, Bsize: 1 << 20, Frsize: 4096}); got != 40960 {
		t.Errorf("got %d", got)
	}
}

func TestTooSmallADiskIsRefusedBeforeWriting(t *testing.T) {
	out := filepath.Join(t.TempDir(), "x.db")
	w, err := generator(t).openWorkspace(out)
	must(t, err)
	wantError(t, w.stage(1<<61), "free, and this run needs about")
	w.close()
	wantFiles(t, out)
}

// The database is made to seem larger than any disk. A clone takes no room, and a copy is refused
// with the way round it.
func TestAddingNeedsRoomForACopyUnlessTheDiskClones(t *testing.T) {
	out := built(t, upTo(2), Shard{})
	clones := cloneFile(out, out+".probe") == nil
	must(t, os.Remove(out+".probe"))
	w, err := generator(t).openWorkspace(out)
	must(t, err)
	defer w.close()
	key := w.oldRows.keys()[0]
	huge := w.oldRows[key]
	huge.Bytes = 1 << 60
	w.oldRows[key] = huge
	err = w.stage(1000)
	if clones {
		must(t, err)
	} else {
		wantError(t, err, "this run needs about", "rename it to "+out+".partial")
		wantFiles(t, out, out, out+".lock")
	}
}
