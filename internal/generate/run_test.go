package generate

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got %v, want an error with %q", err, word)
		}
	}
}

// wantFiles checks everything that is in the folder of out.
func wantFiles(t *testing.T, out string, want ...string) {
	t.Helper()
	if got, _ := filepath.Glob(filepath.Join(filepath.Dir(out), "*")); !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func generator(t *testing.T) Generator { return New(job.New(t.Context())) }

func upTo(kmax arith.Weight) Selection { return Selection{Profile: Full, KMin: 1, KMax: kmax} }

func keysOf(t *testing.T, s Selection) []store.Key {
	t.Helper()
	keys, err := s.Keys()
	must(t, err)
	return keys
}

func newPath(t *testing.T) string {
	folder, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	return filepath.Join(folder, "x.db")
}

// run returns how many systems it solved.
func run(t *testing.T, out string, s Selection, shard Shard) int {
	t.Helper()
	var solved atomic.Int64
	g := generator(t)
	g.Finished = func(Report) { solved.Add(1) }
	_, err := g.Run(out, s, shard)
	must(t, err)
	return int(solved.Load())
}

func built(t *testing.T, s Selection, shard Shard) string {
	t.Helper()
	out := newPath(t)
	run(t, out, s, shard)
	return out
}

// content lists the rows of a file that passes Verify.
func content(t *testing.T, path string) rowSet {
	t.Helper()
	_, err := generator(t).Verify(path, nil, nil)
	must(t, err)
	p, err := openPart(t.Context(), path)
	must(t, err)
	must(t, p.db.Close())
	return p.rows
}

func wantContent(t *testing.T, path string, s Selection) {
	t.Helper()
	if got, want := content(t, path), content(t, built(t, s, Shard{})); !maps.Equal(got, want) || len(got) != len(keysOf(t, s)) {
		t.Errorf("%d rows differ from the %d of a clean run", len(got), len(want))
	}
}

func execute(t *testing.T, path, script string) {
	t.Helper()
	db, err := sql.Open("sqlite3", path)
	must(t, err)
	_, err = db.Exec(script)
	must(t, errors.Join(err, db.Close()))
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

// interrupt cancels a run once it has solved some systems, and returns how many it did solve.
func interrupt(t *testing.T, out string, s Selection, after int64) int {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var solved atomic.Int64
	g := New(job.New(ctx).WithThreads(2))
	g.Finished = func(Report) {
		if solved.Add(1) == after {
			cancel()
		}
	}
	_, err := g.Run(out, s, Shard{})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("an interrupted run returned %v", err)
	}
	return int(solved.Load())
}

func TestContentIsTheSameForAnyThreadsAndKernel(t *testing.T) {
	s := Selection{Profile: Full, KMin: 35, KMax: 36}
	want := content(t, built(t, s, Shard{}))
	for i, kernel := range job.Kernels() {
		out := newPath(t)
		g := New(job.New(t.Context()).WithKernel(kernel).WithThreads(1 + 3*i))
		g.Memory = 1 << (20 + 5*i)
		_, err := g.Run(out, s, Shard{})
		must(t, err)
		if !maps.Equal(content(t, out), want) {
			t.Errorf("the %v kernel stores other rows", kernel)
		}
	}
}

func TestNarrowerRunsAddAndNeverDrop(t *testing.T) {
	out := built(t, upTo(6), Shard{})
	must(t, os.Chmod(out, 0o640))
	link := filepath.Join(t.TempDir(), "link.db")
	must(t, os.Symlink(out, link))
	if solved := run(t, link, Selection{Release, 4, 8, []forms.Family{{N: 4}}}, Shard{}); solved != 1 {
		t.Errorf("solved %d systems to add one", solved)
	}
	run(t, out, Selection{Release, 7, 8, nil}, Shard{})
	wantContent(t, out, upTo(8))
	before, _ := os.Stat(out)
	run(t, out, upTo(3), Shard{})
	if after, _ := os.Stat(out); !os.SameFile(before, after) || after.Mode().Perm() != 0o640 {
		t.Error("a run with nothing to do replaced the file, or the mode was lost")
	}
	wantFiles(t, out, out)
}

func TestInterruptedRunKeepsAllItSolved(t *testing.T) {
	out := built(t, upTo(4), Shard{})
	before := read(t, out)
	first := interrupt(t, out, upTo(12), 20)
	if !bytes.Equal(read(t, out), before) {
		t.Error("an unfinished run changed the database")
	}
	if second, want := run(t, out, upTo(12), Shard{}), len(keysOf(t, upTo(12)))-len(keysOf(t, upTo(4))); first+second != want {
		t.Errorf("solved %d and then %d of %d systems", first, second, want)
	}
	wantContent(t, out, upTo(12))
	wantFiles(t, out, out)
}

func TestResumeKeepsRowsThatArrivedMeanwhile(t *testing.T) {
	out := newPath(t)
	solved := interrupt(t, out, Selection{Full, 9, 14, nil}, 5)
	must(t, os.Rename(built(t, upTo(4), Shard{}), out))
	run(t, out, upTo(2), Shard{})
	if got := content(t, out); len(got) != solved+len(keysOf(t, upTo(4))) { // and Verify finds no gap
		t.Errorf("%d rows", len(got))
	}
}

// This is the way to add to a database, or to merge, on a disk that has no room for a copy.
func TestARenamedDatabaseGrowsInPlace(t *testing.T) {
	out := built(t, upTo(6), Shard{})
	before, _ := os.Stat(out)
	must(t, os.Rename(out, out+".partial"))
	run(t, out, Selection{Full, 7, 8, nil}, Shard{})
	must(t, os.Rename(out, out+".partial"))
	forged := built(t, upTo(6), Shard{})
	forge(t, forged)
	wantError(t, merge(t, out, Parts{Paths: []string{forged}}), "conflict", out+".partial")
	must(t, merge(t, out, Parts{Paths: []string{built(t, Selection{Full, 9, 10, nil}, Shard{})}}))
	if after, _ := os.Stat(out); !os.SameFile(before, after) {
		t.Error("the file was copied")
	}
	wantContent(t, out, upTo(10))
	execute(t, out, "DELETE FROM coefficients WHERE k = 2 AND n = 8")
	_, err := generator(t).Verify(out, nil, nil)
	wantError(t, err, "lacks 1 system")
}

func TestDamagedRowsAreSolvedAgain(t *testing.T) {
	for _, suffix := range []string{"", ".partial"} {
		out := built(t, upTo(8), Shard{})
		execute(t, out, "UPDATE coefficients SET sha256 = zeroblob(32) WHERE k = 6 AND n = 8")
		must(t, os.Rename(out, out+suffix))
		s := upTo(8)
		if suffix == "" {
			s = upTo(2) // a damaged row is mended even if it was not asked for
		}
		if solved := run(t, out, s, Shard{}); solved != 1 {
			t.Errorf("solved %d systems to mend one", solved)
		}
		wantContent(t, out, upTo(8))
	}
}

func TestBrokenStructureIsRefusedThenSalvaged(t *testing.T) {
	out := built(t, upTo(8), Shard{})
	data := read(t, out)
	data[2*16384] ^= 0xff // the root of the primary key's index
	must(t, os.WriteFile(out, data, 0o644))
	_, err := generator(t).Run(out, upTo(9), Shard{})
	wantError(t, err, "damaged", "rename it to "+out+".partial")
	must(t, os.Rename(out, out+".partial"))
	if solved := run(t, out, upTo(8), Shard{}); solved != 0 {
		t.Errorf("solved %d systems whose rows were sound", solved)
	}
	wantContent(t, out, upTo(8))
}

func TestForeignFilesAreNeverOverwritten(t *testing.T) {
	out, thesis := newPath(t), []byte(strings.Repeat("my thesis\n", 50))
	must(t, os.WriteFile(out, thesis, 0o644))
	_, err := generator(t).Run(out, upTo(2), Shard{})
	wantError(t, err, out, "not a quadl database")
	wantError(t, (&Manifest{}).Save(out), "not a manifest")
	wantFiles(t, out, out)

	must(t, os.Rename(out, out+".partial"))
	run(t, out, upTo(2), Shard{})
	if !bytes.Equal(read(t, out+".partial.damaged"), thesis) {
		t.Error("the file was changed")
	}
}

func TestASecondRunWaitsForTheLock(t *testing.T) {
	out := newPath(t)
	first, err := generator(t).openWorkspace(out)
	must(t, err)
	waited := false
	_, err = New(job.New(t.Context()).WithExplain(func(line string) {
		waited = strings.Contains(line, "another run") && !exists(out+".partial")
		first.close()
	})).Run(out, upTo(2), Shard{})
	must(t, err)
	if !waited {
		t.Error("the second run did not wait")
	}
}
