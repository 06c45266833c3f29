//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/front/notation"
)

// binaries is the folder of the real gencoeffs and query, which these tests run.
var binaries string

func TestMain(m *testing.M) {
	var err error
	if binaries, err = os.MkdirTemp("", "gencoeffs-test"); err != nil {
		panic(err)
	}
	status := 1
	if err := compile("."); err != nil {
		fmt.Fprintln(os.Stderr, err)
	} else {
		status = m.Run()
	}
	os.RemoveAll(binaries)
	os.Exit(status)
}

func compile(folder string) error {
	if log, err := exec.Command("go", "build", "-buildvcs=false", "-o", binaries, folder).CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, log)
	}
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type result struct {
	stdout, stderr string
	status         int
}

func command(name string, args ...string) *exec.Cmd {
	return exec.Command(filepath.Join(binaries, name), args...)
}

func finish(t *testing.T, cmd *exec.Cmd) result {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Error(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// gencoeffs runs a command that must succeed.
func gencoeffs(t *testing.T, args ...string) result {
	t.Helper()
	r := finish(t, command("gencoeffs", args...))
	if r.status != 0 {
		t.Fatalf("gencoeffs %v: status %d\n%s", args, r.status, r.stderr)
	}
	return r
}

func TestCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		args           string
		status         int
		stdout, stderr string // parts of them; "" for nothing at all
	}{
		{"plan --profile full --threads 2", 0, "total: 9996 systems", ""},
		{"plan --out a.db --family 7,-1 --family T --kmin 301 --kmax 3*101", 0, "total: 4 systems", ""},
		{"--out new/a.db --kmax 4 --shard 0/2", 0, "", "to solve: "},
		{"--kmax 4 --shard 1/2 --out b.db --verbose", 0, "# k\tN\te\t", "of them new"},
		{"merge --out c.db b.db", 1, "", "or pass --allow-gaps"},
		{"merge new/a.db b.db --out c.db", 0, "", "c.db: 36 rows"},
		{"--out c.db --kmax 3", 0, "", "36 rows in"},
		{"manifest c.db --kmax 3", 0, "\n3\tT\t0\t72\t", ""},
		{"manifest c.db --out c.tsv", 1, "", "no sound row"},
		{"manifest c.db --kmax 4 --out c.tsv", 0, "", ""},
		{"verify c.db --manifest c.tsv", 0, "ok: 36 rows", ""},
		{"verify c.db --manifest none.tsv", 1, "", "none.tsv"},
		{"verify c.db --kmax 5", 1, "", "lacks 16 systems"},
		{"verify none.db", 1, "", "none.db does not exist"},
		{"check --kmax 4", 0, "35 of the paper's families and 1 of T", "to check"},
		{"--out e.db --kmax 4 --shard 2-1/2^1", 0, "", "of them new"},
		{"record c.tsv --kmin 3 --kmax 5", 0, "", "16 of them new"},
		{"record new/d.tsv --family 2,1 --kmin 201 --kmax 201 --verbose", 0, "\n201\t2\t1\t", "1 row in"},
		{"sample c.tsv --count 2 --day 5", 0, "ok: 2 systems solved again", "day 5: (k = "},
		{"sample c.tsv --kmin 6", 2, "", "lists none"},
		{"sample c.tsv --count 0", 2, "", "--count"},
		{"record", 2, "", "takes one list"},
		{"record c.db --kmax 2", 1, "", "line 1 of the manifest"},
		{"--out c.tsv --kmax 4", 1, "", "not a quadl database"},
		{"", 2, "", "--out"},
		{"verify", 2, "", "takes one database"},
		{"merge --out x.db", 2, "", "its parts"},
		{"verfy c.db", 2, "", "did you mean `gencoeffs verify`"},
		{"plan c.db", 2, "", "unexpected argument"},
		{"--out new --kmax 4", 2, "", "not a regular file"},
		{"--out x.db --kmax 1001", 2, "", "1000"},
		{"--out x.db --kmin 9 --kmax 8", 2, "", "above"},
		{"--out x.db --profile all", 2, "", "release or full"},
		{"--out x.db --family 7,1", 2, "", "7,-1"},
		{"--out x.db --shard 4/4", 2, "", "4/4"},
		{"--out x.db --threads 0", 2, "", "--threads"},
		{"--out x.db --memory 12", 2, "", "12G"},
		{"--out x.db --kernel gpu", 2, "", "portable"},
	} {
		r := finish(t, command("gencoeffs", strings.Fields(c.args)...))
		matches := func(got, want string) bool { return strings.Contains(got, want) && (want != "" || got == "") }
		if r.status != c.status || !matches(r.stdout, c.stdout) || !matches(r.stderr, c.stderr) {
			t.Errorf("gencoeffs %s: %+v", c.args, r)
		}
	}
	if left, _ := filepath.Glob("x.db*"); len(left) > 0 {
		t.Errorf("refused commands left %v", left)
	}
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"12G": 12e9, "1.5 gb": 1.5e9, "500MiB": 500 << 20, "1T": 1e12, "12": 0, "G": 0, "-1G": 0, "NaNG": 0, "1e30G": 0, "": 0,
	} {
		if got, err := notation.ParseSize("--memory", text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: %d, %v", text, got, err)
		}
	}
}
