//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/quadl/quadl/internal/store"
)

// content lists a database's rows and their hashes, without checking them.
func content(t *testing.T, path string) []store.Entry {
	t.Helper()
	db, err := store.Open(path)
	must(t, err)
	defer db.Close()
	entries, err := db.AllEntries()
	must(t, err)
	return entries
}

func cleanRun(t *testing.T, kmax string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.db")
	gencoeffs(t, "--out", path, "--kmax", kmax)
	return path
}

func wantFinished(t *testing.T, path string, want []store.Entry) {
	t.Helper()
	gencoeffs(t, "verify", path)
	if !slices.Equal(content(t, path), want) {
		t.Error("the content is not that of a clean run")
	}
	if left, _ := filepath.Glob(path + "?*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func trials(n int) int {
	if testing.Short() {
		return n / 4
	}
	return n
}

// signalled sends a signal a pause after the run has reported so many systems, or has stopped reporting.
func signalled(t *testing.T, signal syscall.Signal, systems int, pause time.Duration, args ...string) (died bool) {
	t.Helper()
	cmd := command("gencoeffs", append(args, "--verbose")...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	for lines := bufio.NewScanner(stdout); systems > 0 && lines.Scan(); {
		systems--
	}
	time.Sleep(pause)
	_ = cmd.Process.Signal(signal) // it may have finished
	_ = cmd.Wait()
	status := cmd.ProcessState.Sys().(syscall.WaitStatus)
	if status.ExitStatus() > 0 || strings.Contains(stderr.String(), "damaged") {
		t.Fatalf("%v: %s", cmd.ProcessState, &stderr)
	}
	return status.Signaled()
}

func TestKilledAtRandomMoments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	old, want := read(t, cleanRun(t, "10")), content(t, cleanRun(t, "36"))
	kills := 0
	for range trials(4) {
		path := filepath.Join(t.TempDir(), "x.db")
		must(t, os.WriteFile(path, old, 0o644))
		for round, died := 0, true; died; round++ {
			// Some kills fall before any solving: in the rollback, the audit or the copy.
			// The pauses grow, so that later ones fall in the publishing, and at last after it.
			systems, pause := random.IntN(3)*random.IntN(40), random.Float64()*float64(2+round)*float64(time.Millisecond)
			signal := []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGKILL, syscall.SIGTERM}[random.IntN(4)]
			died = signalled(t, signal, systems, time.Duration(pause), "--out", path, "--kmax", "36", "--threads", strconv.Itoa(1+round%3))
			if died {
				kills++
			}
			if !bytes.Equal(read(t, path), old) && !slices.Equal(content(t, path), want) {
				t.Fatal("the database is neither the old one nor the new")
			}
		}
		wantFinished(t, path, want)
	}
	t.Logf("%d kills", kills)
	if kills == 0 {
		t.Error("no run was killed")
	}
}

// A limit on the size of files fails writes as a full disk does, and needs no privilege.
func TestFullDisk(t *testing.T) {
	clean, path := cleanRun(t, "40"), cleanRun(t, "10")
	old, failures, resumed := read(t, path), 0, false
	// In blocks of 512 bytes. A limit below the size reached also fails the undoing of a write.
	for _, blocks := range []int{0, 100, 260, 333, 450, 40, 555, 1 << 20} {
		r := finish(t, exec.Command("sh", "-c", `ulimit -f "$0" && exec "$@"`, strconv.Itoa(blocks),
			filepath.Join(binaries, "gencoeffs"), "--out", path, "--kmax", "40"))
		resumed = strings.Contains(r.stderr, "resuming from")
		if r.status == 0 {
			break
		}
		failures++
		if r.status != 1 || !strings.Contains(r.stderr, "free some space") || strings.Contains(r.stderr, "damaged") {
			t.Errorf("with %d blocks: %+v", blocks, r)
		}
		if !bytes.Equal(read(t, path), old) {
			t.Fatalf("with %d blocks the database changed", blocks)
		}
	}
	if failures < 3 || !resumed {
		t.Errorf("%d runs failed; resumed: %v", failures, resumed)
	}
	wantFinished(t, path, content(t, clean))
}

func TestSeveralRunsOnOneFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.db")
	var runs sync.WaitGroup
	for _, span := range [][2]string{{"1", "24"}, {"15", "30"}, {"25", "30"}, {"1", "8"}} {
		runs.Go(func() {
			if r := finish(t, command("gencoeffs", "--out", path, "--kmin", span[0], "--kmax", span[1])); r.status != 0 {
				t.Errorf("%+v", r)
			}
		})
	}
	runs.Wait()
	wantFinished(t, path, content(t, cleanRun(t, "30")))
}

// flip changes a byte that is not 0, since most of those that are lie unused.
func flip(random *rand.Rand, data []byte) (flipped []byte, at int) {
	for at = random.IntN(len(data)); data[at] == 0; {
		at = random.IntN(len(data))
	}
	flipped = slices.Clone(data)
	flipped[at] ^= byte(1 + random.IntN(255))
	return flipped, at
}

func TestResumeFromFlippedBytes(t *testing.T) {
	random, clean := rand.New(rand.NewPCG(2, 2)), cleanRun(t, "12")
	for range trials(8) {
		path := filepath.Join(t.TempDir(), "x.db")
		data, _ := flip(random, read(t, clean))
		must(t, os.WriteFile(path+".partial", data, 0o644))
		gencoeffs(t, "--out", path, "--kmax", "12")
		os.Remove(path + ".partial.damaged")
		wantFinished(t, path, content(t, clean))
	}
}

func TestNoQueryPrintsAWrongValue(t *testing.T) {
	must(t, compile("../query"))
	random, path := rand.New(rand.NewPCG(3, 3)), filepath.Join(t.TempDir(), "x.db")
	gencoeffs(t, "--out", path, "--kmin", "40", "--kmax", "41", "--family", "4", "--family", "T")
	good := read(t, path)
	queries := [][]string{{"1000001", "40", "--level", "4"}, {"-1000003", "41", "--level", "T"}, {"coeffs", "--k", "41", "--N", "T"}}
	var answers []string
	for _, args := range queries {
		r := finish(t, command("query", append(args, "--no-db")...))
		answers = append(answers, r.stdout)
		if r.status != 0 {
			t.Fatalf("query %v: %+v", args, r)
		}
	}
	refusals := make([]int, len(queries))
	for range trials(48) {
		data, at := flip(random, good)
		must(t, os.WriteFile(path, data, 0o644))
		verdict := finish(t, command("gencoeffs", "verify", path))
		for i, args := range queries {
			r := finish(t, command("query", append(args, "--db", path)...))
			where := fmt.Sprintf("after a flip at byte %d, query %v", at, args)
			switch {
			case r.status == 0 && r.stdout == answers[i]:
			case r.status != 1 || r.stdout != "" || !strings.Contains(r.stderr, path):
				t.Fatalf("%s: %+v", where, r)
			case verdict.status != 1:
				t.Fatalf("%s fails, but verify gives %+v", where, verdict)
			default:
				refusals[i]++
			}
		}
		if !bytes.Equal(read(t, path), data) {
			t.Fatal("a reader changed the file")
		}
	}
	if slices.Contains(refusals, 0) {
		t.Errorf("some query never read the damage: %v", refusals)
	}
}
