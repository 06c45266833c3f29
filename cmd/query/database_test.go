package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// smallDatabase stores N = 4 at k = 2, 4 and 12.
func smallDatabase(t *testing.T) (path string, content []byte) {
	path = filepath.Join(t.TempDir(), "small.db")
	w, err := store.Create(path)
	must(t, err)
	for _, k := range []arith.Weight{2, 4, 12} {
		c, err := sturm.Solve(job.New(t.Context()), k, forms.Family{N: 4})
		must(t, err)
		row, err := store.NewRow(c)
		must(t, err)
		must(t, w.Put(row))
	}
	must(t, w.Close())
	content, err = os.ReadFile(path)
	must(t, err)
	return path, content
}

func TestInfo(t *testing.T) {
	path, _ := smallDatabase(t)
	cmd := program(t, "query", "info")
	cmd.Env = append(cmd.Env, "QUADL_DB="+path)
	got := finish(t, cmd, "")
	for _, want := range []string{path, "format version: 1", "N = 4", "even k = 2..4, 12"} {
		if !strings.Contains(got.stdout, want) {
			t.Errorf("%+v lacks %q", got, want)
		}
	}
	if got := query(t, "info", ""); got.status != 0 || !strings.HasPrefix(got.stdout, "database: none") {
		t.Errorf("got %+v", got)
	}
}

// The default database is opened lazily, so its schema is checked only when it is used.
func TestAlteredSchemaInTheDefaultDatabaseExitsWith1(t *testing.T) {
	path, sound := smallDatabase(t)
	must(t, os.WriteFile(path, bytes.ReplaceAll(sound, []byte("requested"), []byte("rejected_")), 0o644))
	for _, args := range [][]string{{"10^15+1", "2"}, {"10^12+1", "2", "--level", "4"}, {"info"}, {"coeffs", "--k", "12", "--N", "4"}} {
		cmd := program(t, "query", args...)
		cmd.Env = append(cmd.Env, "QUADL_DB="+path)
		if got := finish(t, cmd, ""); got.status != 1 || got.stdout != "" || !strings.Contains(got.stderr, path) {
			t.Errorf("%v: got %+v", args, got)
		}
	}
}

func TestBadDatabaseExitsWith1(t *testing.T) {
	path, sound := smallDatabase(t)
	const job = " --level 4 --db "
	if got := query(t, "13 12"+job+path, ""); got.status != 0 || got != query(t, "13 12", "") {
		t.Fatalf("with the sound file: got %+v", got)
	}
	altered, newer := bytes.Clone(sound), bytes.Clone(sound)
	for i := range altered {
		if bytes.HasPrefix(altered[i:], []byte("\x28\xb5\x2f\xfd")) { // each zstd frame
			altered[i+16] ^= 1
		}
	}
	newer[63]++ // SQLite's user_version
	for name, content := range map[string][]byte{
		"missing": nil, "empty": {}, "foreign": []byte("5 2\n"), "truncated": sound[:len(sound)-100],
		"altered": altered, "newer": newer,
	} {
		path := filepath.Join(t.TempDir(), name+".db")
		if content != nil {
			must(t, os.WriteFile(path, content, 0o644))
		}
		for _, args := range []string{"13 12" + job, "batch" + job, "coeffs --k 12 --N 4 --db "} {
			if got := query(t, args+path, "13 12\n"); got.status != 1 || got.stdout != "" || !strings.Contains(got.stderr, path) {
				t.Errorf("query %s%s: got %+v", args, name, got)
			}
		}
		if after, err := os.ReadFile(path); !bytes.Equal(after, content) || (err != nil) != (content == nil) {
			t.Errorf("the %s file was created or changed", name)
		}
	}
}

func TestAStrayDatabaseNamesTheWayOut(t *testing.T) {
	got := finish(t, program(t, "sh", "-c", "mkdir artifacts; echo text > artifacts/coeffs.db; query 5 2; query 5 2 --no-db"), "")
	if got.stdout != "-2/5\n" || !strings.Contains(got.stderr, "--no-db") {
		t.Errorf("got %+v", got)
	}
}
