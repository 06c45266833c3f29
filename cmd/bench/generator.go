package main

import (
	"os"
	"path/filepath"
	"strings"
)

// generator times gencoeffs beside the release, and compares the hashes of what they build. A whole
// odd weight stands for the full profile, nearly all of whose time is in such weights.
func (b *bench) generator() {
	header("gencoeffs", "release", "now", "ratio")
	lines := []string{"--kmin 601 --kmax 620", "--profile full --kmin 301 --kmax 301"}
	if !b.quick {
		lines = []string{"--profile release", "--profile full --kmin 701 --kmax 701"}
	}
	path := filepath.Join(b.scratch, "generated.db")
	for _, line := range lines {
		build := func(program string) run {
			r := b.execute(runLimit, "", program, append(strings.Fields(line), "--out", path)...)
			r.output = b.execute(runLimit, "", program, append([]string{"manifest", path}, strings.Fields(line)...)...).output
			check(os.Remove(path))
			return r
		}
		before, now := build(b.released("gencoeffs")), build("bin/gencoeffs")
		agree(line, before, now)
		row("`"+line+"`", before.time(), now.time(), before.over(now))
	}
}
