package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestTheLMFDBsDownloads(t *testing.T) {
	orbits := query(t, "char 13.b 2", "").stdout + query(t, "char 13.c 2", "").stdout
	if strings.Count(orbits, "\n") != 3 {
		t.Fatalf("the two orbits have three characters, but got:\n%s", orbits)
	}
	for _, c := range []struct {
		pattern, flags, want string
		files                int
	}{
		{"fields*", "--k 1", "-23\t1\t3\n-84\t1\t4\n", 8},
		{"fields*", "--k 2", "-23\t2\t0\n-84\t2\t0\n", 8}, // no coefficient of a polynomial passes for D
		{"characters*", "--of char --k 2", orbits, 2},
	} {
		pattern, err := filepath.Abs("../../testdata/lists/" + c.pattern)
		must(t, err)
		paths, _ := filepath.Glob(pattern)
		if len(paths) < c.files {
			t.Errorf("%s matches only %d files", c.pattern, len(paths))
		}
		for _, path := range paths {
			args := append(strings.Fields("batch "+c.flags), path)
			if got := finish(t, program(t, "query", args...), ""); got.status != 0 || got.stdout != c.want {
				t.Errorf("query %v: got %+v", args, got)
			}
		}
	}
}

func TestALabelWithItsOrbit(t *testing.T) {
	if got := query(t, "char 13.e.4 2", ""); got.status != 0 || got.stdout != "-14/13*z - 22/13\n" {
		t.Errorf("13.e.4: got %+v", got)
	}
	if got := query(t, "char 13.c.4 2", ""); got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, "orbit 13.e") {
		t.Errorf("13.c.4: got %+v", got)
	}
}
