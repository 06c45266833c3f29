package generate

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestCgroupLimit(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"job/memory.max": "5000\n", "job/step/memory.max": "max\n", "memory/old/memory.limit_in_bytes": "3000\n",
	} {
		path := filepath.Join(root, name)
		must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)))
	}
	for groups, want := range map[string]int64{"0::/job/step\n": 5000, "5:cpu:/job\n4:memory:/old\n": 3000, "0::/\n": 9000, "": 9000} {
		if got := cgroupLimit(root, groups, 9000); got != want {
			t.Errorf("%q: got %d, want %d", groups, got, want)
		}
	}
}

func TestTooSmallADiskIsRefusedBeforeWriting(t *testing.T) {
	out := filepath.Join(t.TempDir(), "x.db")
	w, err := openWorkspace(t.Context(), out, Options{}.WithDefaults())
	must(t, err)
	wantError(t, w.stage(t.Context(), 1<<61), "free, and this run needs about")
	w.close()
	wantFiles(t, out)
}
