package main

import (
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// releaseCommit is the last release, with which the sections on long jobs compare this build.
const releaseCommit = "3e6de1f"

// released is the path of a command of the release, which is built from git on first use.
func (b *bench) released(command string) string {
	if b.release == "" {
		const script = `mkdir "$1" && git archive "$2" | tar -x -C "$1" && make -C "$1" build`
		folder := filepath.Join(b.scratch, "release")
		if output, err := exec.Command("sh", "-c", script, "sh", folder, releaseCommit).CombinedOutput(); err != nil {
			log.Fatalf("cannot build release %s (%v): run this in a full clone, or give -release\n%s", releaseCommit, err, output)
		}
		b.release = filepath.Join(folder, "bin")
	}
	return filepath.Join(b.release, command)
}

// releaseJob is queryJob for the release.
func (b *bench) releaseJob(limit time.Duration, format string, args ...any) func() run {
	return b.job(b.released("query"), limit, format, args...)
}

// job runs a query command on the words of a formatted line, with the database unless they say --no-db.
func (b *bench) job(program string, limit time.Duration, format string, args ...any) func() run {
	words := strings.Fields(fmt.Sprintf(format, args...))
	if !slices.Contains(words, "--no-db") {
		words = append(words, "--db", b.db)
	}
	return func() run { return b.execute(limit, "", program, words...) }
}
