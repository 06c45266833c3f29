//go:build !race

package job

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// A child process under each limit takes all that Memory allows, and must survive.
func TestAllTheMemoryAllowedByUlimitCanBeTaken(t *testing.T) {
	const child = "QUADL_TEST_TAKE_MEMORY"
	if os.Getenv(child) != "" {
		pieces := make([][]byte, 10)
		for i := range pieces {
			pieces[i] = make([]byte, Memory()/int64(len(pieces))) // mapped, but never touched
		}
		fmt.Println("took", Memory())
		runtime.KeepAlive(pieces)
		return
	}
	for flag, limit := range map[string]int64{"-v": 3 << 30, "-d": 1 << 30} {
		script := fmt.Sprintf(`ulimit %s %d || exit 77; exec "$0" -test.run='^%s$'`, flag, limit>>10, t.Name())
		command := exec.CommandContext(t.Context(), "sh", "-c", script, os.Args[0])
		command.Env = append(os.Environ(), child+"=1", "GOMAXPROCS=2")
		out, err := command.CombinedOutput()
		if command.ProcessState.ExitCode() == 77 {
			t.Skipf("cannot set the limit: %s", out)
		}
		var took int64
		_, _ = fmt.Sscan(strings.TrimPrefix(string(out), "took"), &took)
		if err != nil || took >= limit || took < min(limit/4, Memory()) {
			t.Errorf("under ulimit %s of %d bytes: %v: %.300s", flag, limit, err, out)
		}
	}
}

func TestASecondArenaIsNotCountedAsUsed(t *testing.T) {
	const maps = "00400000-00a00000 r-xp\nc000400000-c000c00000 rw-p\nd003c00000-d004400000 rw-p\n"
	for address, want := range map[uint64]int64{0xc000500000: 0, 0xd003d00000: 60 << 20, 0xe000000000: 0} {
		if got := unusedOfLaterArena(maps, address); got != want {
			t.Errorf("a heap at %#x: got %d, want %d", address, got, want)
		}
	}
}
